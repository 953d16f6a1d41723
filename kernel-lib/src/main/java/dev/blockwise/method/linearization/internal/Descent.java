package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The top level: Pshenichny's iteration (2) to (5) on one merit function. */
final class Descent {
  /** An accepted step: its share of the direction, and whether it bent with the constraints. */
  record Stride(Linearized to, double alpha, boolean corrected) {}

  private static final int MOST_HALVINGS = 60;
  private static final int MOST_COORDINATIONS = 3;

  /** A bound at which a function is undefined is approached by this share of the way. */
  private static final double TO_OPEN_BOUND = 0.99;

  final Merit merit;
  final Metric metric;
  Linearized here;
  double[] multipliers;

  private final Context context;
  private final Layout layout;
  private final boolean published;
  private final Subproblem subproblem;
  private final boolean[] undefinedAtBound;
  private final boolean[] entered;
  private final double[] mostViolation;
  private TieCurvature ties;
  private boolean lastStepWasFull;

  /** Rounding in the merit function that was measured, where the estimate proved too low. */
  private double measuredNoise;

  Descent(Context context, Merit merit, Linearized start, double[] multipliers, boolean published) {
    this.context = context;
    this.merit = merit;
    this.multipliers = multipliers;
    this.published = published;
    here = start;
    layout = context.layout;
    metric = new Metric(context, merit.objectiveWeight());
    subproblem = new Subproblem(context, merit, published);
    undefinedAtBound = new boolean[layout.variableCount()];
    entered = new boolean[layout.rows.length];
    ties = new TieCurvature(layout);
    mostViolation = new double[layout.rows.length];
    startFrom(start);
  }

  /**
   * Solves (3); null if the linearized constraints contradict each other.
   *
   * @param lenient whether a row may stay as violated as it is
   */
  @Nullable Direction direction(boolean lenient, Coordinator.Listener listener) {
    if (!published) {
      ties = TieCurvature.at(context, here.x, merit.objectiveWeight(), multipliers);
    }
    enterNearlyActiveRows();
    double[] noShift = new double[here.x.length];
    Direction direction = solve(here.point.values, lenient, multipliers, noShift, listener);
    while (direction != null && !published && enterRowsBrokenBy(direction.step())) {
      direction = solve(here.point.values, lenient, direction.multipliers(), noShift, listener);
    }
    if (direction == null || ties.concaveSquares.isEmpty() || !lastStepWasFull) {
      return direction;
    }
    Arrays.fill(entered, true);
    ConcaveTies.Program shifted =
        (shift, prices) ->
            solve(here.point.values, lenient, prices, shift, Coordinator.Listener.NONE);
    return new ConcaveTies(ties.concaveSquares, shifted).improve(direction);
  }

  private void enterNearlyActiveRows() {
    double delta = context.settings.delta();
    for (int i = 0; i < entered.length; i++) {
      double excess = layout.rows[i].excess(here.point.values[i]);
      entered[i] =
          published
              ? excess >= -delta
              : excess >= -delta * here.rowReach[i] || excess >= 0 || multipliers[i] != 0;
    }
  }

  private boolean enterRowsBrokenBy(double[] step) {
    boolean any = false;
    double[] changes = here.rowChanges(step);
    for (int i = 0; i < entered.length; i++) {
      if (!entered[i] && layout.rows[i].excess(here.point.values[i] + changes[i]) > 0) {
        entered[i] = true;
        any = true;
      }
    }
    return any;
  }

  private @Nullable Direction solve(
      double[] values,
      boolean lenient,
      double[] prices,
      double[] costShift,
      Coordinator.Listener listener) {
    int moves = 0;
    for (int attempt = 1; ; attempt++) {
      Dual dual = load(values, lenient, prices, costShift);
      var coordinator = new Coordinator(dual, published);
      Coordinator.Ending ending = coordinator.maximize(listener);
      moves += coordinator.moves();
      if (ending == Coordinator.Ending.INCONSISTENT) {
        return null;
      }
      if (ending == Coordinator.Ending.MAXIMUM || published || attempt == MOST_COORDINATIONS) {
        int count = (int) IntStream.range(0, entered.length).filter(i -> entered[i]).count();
        return subproblem.direction(dual, costShift, count, moves);
      }
      // The smaller D is, the sharper are the bends of H.
      metric.scaleStraight(100);
    }
  }

  /** The dual function of (3) with every row in it. */
  Dual dual() {
    Arrays.fill(entered, true);
    return load(here.point.values, false, multipliers, new double[here.x.length]);
  }

  private Dual load(double[] values, boolean lenient, double[] prices, double[] costShift) {
    int n = here.x.length;
    var sides =
        new Subproblem.Sides(
            new double[n],
            new double[n],
            new double[values.length],
            new double[values.length],
            costShift);
    for (int j = 0; j < n; j++) {
      double share = undefinedAtBound[j] ? TO_OPEN_BOUND : 1;
      sides.stepLow()[j] = share * (layout.problem.lower(j) - here.x[j]);
      sides.stepHigh()[j] = share * (layout.problem.upper(j) - here.x[j]);
    }
    for (int i = 0; i < values.length; i++) {
      double low = entered[i] ? layout.rows[i].lower() - values[i] : Double.NEGATIVE_INFINITY;
      double high = entered[i] ? layout.rows[i].upper() - values[i] : Double.POSITIVE_INFINITY;
      double shift = lenient ? Vectors.clamp(0, low, high) : 0;
      sides.rowLow()[i] = low - shift;
      sides.rowHigh()[i] = high - shift;
    }
    return subproblem.load(here, metric, ties, sides, prices);
  }

  /** Halves the step until (4) holds; null if it never does. */
  @Nullable Stride halveUntilMeritFalls(Direction direction) {
    merit.cover(direction.multipliers()); // (5)
    lastStepWasFull = false;
    double allowed = merit.at(here.point) + noise();
    double promised = context.settings.epsilon() * direction.curvature();
    double[] bend = new double[here.x.length];
    boolean corrected = false;
    double alpha = 1;
    for (int trial = 0; trial < MOST_HALVINGS; trial++) {
      double[] x = along(direction.step(), bend, alpha);
      if (Arrays.equals(x, here.x)) {
        break;
      }
      var point = new Point(context, x);
      boolean falls = merit.at(point) <= allowed - alpha * promised; // (4)
      if (falls && (published || staysNear(point))) {
        Linearized next = Linearized.at(context, point);
        if (next != null) {
          return new Stride(next, alpha, corrected);
        }
      }
      if (trial == 0 && !published) {
        if (falls || !point.isDefined()) {
          noteUndefinedBounds(x);
        }
        corrected = point.isDefined() && correct(direction, point, bend);
      }
      alpha /= trial == 0 && corrected ? 1 : 2;
    }
    return null;
  }

  /** The point {@code x + alpha p + alpha^2 bend}, exactly on each bound that it reaches. */
  double[] along(double[] step, double[] bend, double alpha) {
    double[] x = new double[step.length];
    for (int j = 0; j < x.length; j++) {
      double moved = here.x[j] + alpha * (step[j] + alpha * bend[j]);
      double rounding = 2 * Math.ulp(here.x[j]);
      double lower = layout.problem.lower(j);
      double upper = layout.problem.upper(j);
      x[j] = moved <= lower + rounding ? lower : moved >= upper - rounding ? upper : moved;
    }
    return x;
  }

  /** Moves to a point, and lets it set the most that each row may be violated from now on. */
  void startFrom(Linearized start) {
    here = start;
    Arrays.fill(mostViolation, Double.POSITIVE_INFINITY);
    limitViolations();
  }

  /**
   * Far from the feasible set an objective can outrun any penalty. So the limits follow the point
   * only while it keeps well within them, or misses its rows by a small share of their terms.
   */
  private void limitViolations() {
    double[] values = here.point.values;
    if (IntStream.range(0, values.length)
        .allMatch(
            i ->
                layout.rows[i].excess(values[i])
                    <= Math.max(mostViolation[i] / 100, here.point.rowTerms[i] / 10))) {
      for (int i = 0; i < values.length; i++) {
        double size = here.rowReach[i] + Math.abs(layout.rows[i].excess(values[i]));
        mostViolation[i] = size > 0 ? 10 * size + here.rowNoise[i] : Double.POSITIVE_INFINITY;
      }
    }
  }

  private boolean staysNear(Point point) {
    return merit.hasSoftRows()
        || IntStream.range(0, entered.length)
            .allMatch(i -> layout.rows[i].excess(point.values[i]) <= mostViolation[i]);
  }

  private void noteUndefinedBounds(double[] x) {
    for (int j : Starts.variablesOfUndefinedTerms(layout, x)) {
      undefinedAtBound[j] |=
          x[j] != here.x[j] && (x[j] == layout.problem.lower(j) || x[j] == layout.problem.upper(j));
    }
  }

  /**
   * The second-order correction. A good step along curved constraints can raise the merit; solving
   * (3) again with the rows' values seen at its end tells how to bend it back.
   */
  private boolean correct(Direction direction, Point end, double[] bend) {
    double[] values = end.values.clone();
    Vectors.add(values, -1, here.rowChanges(direction.step()));
    double curving = 0;
    for (int i = 0; i < values.length; i++) {
      curving += Math.abs(direction.multipliers()[i] * (values[i] - here.point.values[i]));
    }
    if (!(curving > 0.01 * direction.curvature())) {
      return false;
    }
    Direction second =
        solve(
            values,
            false,
            direction.multipliers(),
            direction.costShift(),
            Coordinator.Listener.NONE);
    if (second == null) {
      return false;
    }
    Vectors.add(second.step(), -1, direction.step());
    if (!(Vectors.norm(second.step()) < Vectors.norm(direction.step()))) {
      return false;
    }
    System.arraycopy(second.step(), 0, bend, 0, bend.length);
    return true;
  }

  /** A change of the merit function below this is rounding. */
  double noise() {
    return merit.noise(here) + measuredNoise;
  }

  /** Second differences over the last few digits of x show nothing but rounding. */
  void measureNoise() {
    double[] values = new double[7];
    for (int k = 0; k < values.length; k++) {
      double[] x = here.x.clone();
      Vectors.multiply(x, 1 + 1.37e-13 * k);
      layout.problem.clamp(x);
      values[k] = merit.at(new Point(context, x));
    }
    for (int k = 2; k < values.length; k++) {
      double bend = Math.abs(values[k] - 2 * values[k - 1] + values[k - 2]);
      measuredNoise = Double.isFinite(bend) ? Math.max(measuredNoise, bend) : measuredNoise;
    }
  }

  void accept(Direction direction, Stride stride) {
    if (!published) {
      metric.update(here, stride.to(), direction.multipliers(), stride.alpha());
    }
    lastStepWasFull = stride.alpha() == 1;
    if (merit.at(here.point) - merit.at(stride.to().point) > 1e3 * measuredNoise) {
      measuredNoise = 0;
    }
    here = stride.to();
    multipliers = direction.multipliers();
    limitViolations();
  }
}
