package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Problem;
import dev.blockwise.model.internal.Row;
import dev.blockwise.numeric.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Tells an objective that falls without limit from one that falls a long way. No finite run can
 * prove the first, so it asks for feasible points far beyond every number in the model, and for an
 * objective that has not slowed down on the way there.
 */
final class Runaway {
  private static final double FAR = 1e20;
  private static final double BOTTOM = -1e100;

  private final Context context;
  private final Problem problem;
  private final double far;
  private final Linearized start;

  /** The last two milestones: a thousand times apart in size, or twice in the count of steps. */
  private Linearized newer;

  private Linearized older;

  Runaway(Context context, Linearized start) {
    this.context = context;
    this.start = start;
    problem = context.layout.problem;
    newer = start;
    older = start;
    double largest = Vectors.largest(start.x);
    for (Row row : context.layout.rows) {
      largest = Math.max(largest, Math.max(finiteSize(row.lower()), finiteSize(row.upper())));
    }
    for (int j = 0; j < start.x.length; j++) {
      largest =
          Math.max(largest, Math.max(finiteSize(problem.lower(j)), finiteSize(problem.upper(j))));
    }
    far = Math.max(FAR, 1e6 * largest);
  }

  private static double finiteSize(double value) {
    return Double.isFinite(value) ? Math.abs(value) : 0;
  }

  /** Returns whether this iterate is a milestone, at which the ray is worth a look. */
  boolean note(Linearized here, int iteration) {
    boolean milestone =
        size(here) > 1e3 * size(newer) || (iteration >= 8 && Integer.bitCount(iteration) == 1);
    if (milestone) {
      older = newer;
      newer = here;
    }
    return milestone;
  }

  private static double size(Linearized point) {
    return Vectors.scale(Vectors.largest(point.x));
  }

  boolean isBeyondTheModel(Linearized here) {
    return size(here) > far;
  }

  /** Whether the iterates have left the range in which going on makes sense. */
  boolean isFarOut(Linearized here) {
    return isBeyondTheModel(here)
        || here.point.objective < BOTTOM * Vectors.scale(start.point.objective);
  }

  /** Whether the objective gains as much from a tenfold point now as it did on the way here. */
  boolean keepsPace(Linearized here) {
    double now = pace(here);
    double before =
        (older.point.objective - here.point.objective) / Math.log(size(here) / size(older));
    return isBeyondTheModel(here) && isFeasible(here.point) && before > 0 && now >= 0.99 * before;
  }

  /** Only variables that have themselves run far count. */
  private double pace(Linearized here) {
    double pace = 0;
    for (int j = 0; j < here.x.length; j++) {
      pace -=
          Math.abs(here.x[j]) > 1e4 * Vectors.scale(start.x[j])
              ? here.objectiveSlope(j) * here.x[j]
              : 0;
    }
    return pace;
  }

  /** Whether the objective sinks below every number along the ray through a feasible point. */
  boolean fallsAlongRay(Linearized here) {
    double[] ray = here.x.clone();
    Vectors.add(ray, -1, older.x);
    double longest = Vectors.largest(ray);
    // Variables that have settled must stay where they are.
    Arrays.setAll(ray, j -> Math.abs(ray[j]) < 1e-3 * longest ? 0 : ray[j]);
    double last = here.point.objective;
    double lastFall = 0;
    for (double length = 1;
        longest > 0 && length <= Math.max(1e3, 10 * far / longest);
        length *= 10) {
      double[] x = here.x.clone();
      Vectors.add(x, length, ray);
      var point = new Point(context, x);
      if (!isFeasible(point) || !(last - point.objective > 2 * lastFall)) {
        return false;
      }
      if (point.objective == Double.NEGATIVE_INFINITY) {
        return true;
      }
      lastFall = last - point.objective;
      last = point.objective;
    }
    return longest > 0;
  }

  private boolean isFeasible(Point point) {
    Row[] rows = context.layout.rows;
    return IntStream.range(0, point.x.length)
            .allMatch(j -> problem.lower(j) <= point.x[j] && point.x[j] <= problem.upper(j))
        && IntStream.range(0, rows.length)
            .allMatch(
                i ->
                    rows[i].excess(point.values[i]) <= 1e-6 + 1e-12 * point.rowTerms[i]
                        && Double.isFinite(point.values[i]));
  }

  /**
   * Whether the objective is minus infinity at a feasible bound that the point has all but reached.
   */
  boolean fallsIntoPole(Linearized here) {
    double[] x = here.x.clone();
    for (int j = 0; j < x.length; j++) {
      double bound = here.objectiveSlope(j) > 0 ? problem.lower(j) : problem.upper(j);
      x[j] = Math.abs(x[j] - bound) <= 1e-12 * Vectors.scale(x[j]) ? bound : x[j];
    }
    var point = new Point(context, x);
    return point.objective == Double.NEGATIVE_INFINITY && isFeasible(point);
  }
}
