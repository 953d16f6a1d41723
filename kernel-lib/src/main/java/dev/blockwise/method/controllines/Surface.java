package dev.blockwise.method.controllines;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Function;

/**
 * The paper's surface of solutions: where lines from the lower bounds meet the constraints. A line
 * may meet it several times. The paper takes the nearest point, and the default the best.
 */
record Surface(
    Region region, LineCut cut, Sampler sampler, Comparator<Trial> order, boolean nearest) {
  /** The point of a line, after {@code onGrid} has moved each cut to allowed values. */
  Trial meet(double[] base, double[] direction, Function<double[], Trial> onGrid) {
    double reach = Double.POSITIVE_INFINITY;
    for (int j = 0; j < base.length; j++) {
      reach =
          direction[j] > 0
              ? Math.min(reach, (region.axis(j).to() - base[j]) / direction[j])
              : reach;
    }
    Trial chosen = sampler.missed(base);
    boolean atBase = false;
    for (double[] x :
        cut.points(base, direction, reach > 0 && Double.isFinite(reach) ? reach : 1)) {
      Trial trial = onGrid.apply(x);
      // A constraint through the base does not stop a line that goes on inside the region.
      if (order.compare(trial, chosen) < 0 || (atBase && trial.isFeasible())) {
        chosen = trial;
        atBase = nearest && Arrays.equals(x, base);
      }
      if (nearest && chosen.isFeasible() && !atBase) {
        break;
      }
    }
    return chosen;
  }

  /** Rounds the stepped variables down, or up where the region lies above, and tries the point. */
  Trial rounded(double[] x, Function<double[], Trial> attempt) {
    double[] down = new double[x.length];
    double[] up = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      Axis axis = region.axis(j);
      down[j] = axis.isStepped() ? axis.nearest(axis.below(x[j])) : x[j];
      up[j] = axis.isStepped() ? axis.nearest(axis.above(x[j])) : x[j];
    }
    Trial below = attempt.apply(down);
    if (below.isFeasible() || Arrays.equals(down, up)) {
      return below;
    }
    Trial above = attempt.apply(up);
    return above.violation() < below.violation() ? above : below;
  }
}
