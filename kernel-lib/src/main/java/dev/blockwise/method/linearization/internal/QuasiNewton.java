package dev.blockwise.method.linearization.internal;

import dev.blockwise.method.linearization.internal.Iteration.Step;
import dev.blockwise.numeric.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The default's top level: the paper's iteration with three steps swapped. The direction has second
 * order, the halving may follow an arc, and each step teaches the matrix D.
 */
final class QuasiNewton extends Pshenichny {
  /** The smaller D is, the sharper are the bends of H: a failed coordination gets a larger D. */
  private static final double STIFFENING = 100;

  private static final int MOST_COORDINATIONS = 3;

  /** A bound at which a function is undefined is approached by this share of the way. */
  private static final double TO_OPEN_BOUND = 0.99;

  /** An arc is worth a second program if the rows' curving costs this share of p'Dp. */
  private static final double CURVED = 0.01;

  /** A fall this many times the measured noise has left the place where that was measured. */
  private static final double CLEAR_FALL = 1e3;

  /** A relative change that touches only the last three digits of a variable. */
  private static final double LAST_DIGITS = 1.37e-13;

  private final Layout layout;
  private final HessianApproximation hessian;
  private final boolean[] undefinedAtBound;
  private final boolean[] entered;
  private final ViolationLimits limits;
  private boolean lastStepWasFull;

  /** Rounding in the merit function that was measured, where the estimate proved too low. */
  private double measuredNoise;

  QuasiNewton(Subproblem subproblem, Stationarity stoppingTest, Linearized start, double[] prices) {
    super(subproblem, stoppingTest, start);
    layout = context.layout;
    hessian = subproblem.hessian;
    undefinedAtBound = new boolean[layout.variableCount()];
    entered = new boolean[layout.rows.length];
    limits = new ViolationLimits(start);
    multipliers = prices;
    forgetCurvature();
  }

  void forgetCurvature() {
    hessian.restart(here, multipliers);
  }

  @Override
  @Nullable Direction direction(Coordinator.Listener listener) {
    subproblem.coupling = CouplingHessian.at(context, here.x, merit.objectiveWeight(), multipliers);
    Direction direction = direction(false, listener);
    // At a feasible point only rounding can make the rows contradict each other.
    return direction == null && stoppingTest.isFeasible(here)
        ? direction(true, listener)
        : direction;
  }

  private @Nullable Direction direction(boolean lenient, Coordinator.Listener listener) {
    for (int i = 0; i < entered.length; i++) {
      double reach = context.settings.delta() * here.rowReach[i];
      entered[i] = here.excess(i) >= -reach || here.excess(i) >= 0 || multipliers[i] != 0;
    }
    double[] values = here.point.values;
    double[] noShift = new double[here.x.length];
    Direction direction = solve(sides(values, lenient, noShift), multipliers, listener);
    while (direction != null && enterRowsBrokenBy(direction.step())) {
      direction = solve(sides(values, lenient, noShift), direction.multipliers(), listener);
    }
    if (direction == null || subproblem.coupling.concaveSquares.isEmpty() || !lastStepWasFull) {
      return direction;
    }
    Arrays.fill(entered, true);
    ConcaveTies.Program shifted =
        (shift, prices) -> solve(sides(values, lenient, shift), prices, Coordinator.Listener.NONE);
    return new ConcaveTies(subproblem.coupling.concaveSquares, shifted).improve(direction);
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

  private Sides sides(double[] values, boolean lenient, double[] costShift) {
    Sides sides = Sides.at(here, values, i -> entered[i]);
    for (int j = 0; j < costShift.length; j++) {
      sides.stepLow()[j] *= undefinedAtBound[j] ? TO_OPEN_BOUND : 1;
      sides.stepHigh()[j] *= undefinedAtBound[j] ? TO_OPEN_BOUND : 1;
      sides.costShift()[j] = costShift[j];
    }
    if (lenient) {
      sides.admitZero();
    }
    return sides;
  }

  private @Nullable Direction solve(Sides sides, double[] prices, Coordinator.Listener listener) {
    int moves = 0;
    for (int attempt = 1; ; attempt++) {
      // Rows that may conflict are given up early, since the restoration can take over.
      double cap = sides.holdAtZero() ? Subproblem.PRICE_CAP : Math.sqrt(Subproblem.PRICE_CAP);
      Dual dual = subproblem.load(here, sides, prices, cap);
      var coordinator = new NewtonCoordinator(dual);
      Coordinator.Ending ending = coordinator.maximize(listener);
      moves += coordinator.moves();
      if (ending == Coordinator.Ending.INCONSISTENT) {
        return null;
      }
      if (ending == Coordinator.Ending.MAXIMUM || attempt == MOST_COORDINATIONS) {
        return subproblem.direction(dual, sides, moves);
      }
      hessian.scaleStraight(STIFFENING);
    }
  }

  /** If the full step fails, the halving begins again on an arc that follows the constraints. */
  @Override
  @Nullable Step halveUntilMeritFalls(Direction p) {
    lastStepWasFull = false;
    double[] x = here.along(1, p.step());
    if (Arrays.equals(x, here.x)) {
      return null;
    }
    var end = new Point(context, x);
    Linearized next = accept(end, p, 1);
    if (next != null) {
      return new Step(next, 1, false);
    }
    if (meritFalls(end, p, 1) || !end.isDefined()) {
      noteUndefinedBounds(x);
    }
    double[] bend = end.isDefined() ? secondOrderCorrection(p, end) : null;
    return halve(p, bend == null ? 0.5 : 1, bend);
  }

  /** Far from the feasible set an objective can outrun any penalty, so violations are limited. */
  @Override
  @Nullable Linearized accept(Point trial, Direction p, double alpha) {
    return merit.hasSoftRows() || limits.admit(trial) ? super.accept(trial, p, alpha) : null;
  }

  private void noteUndefinedBounds(double[] x) {
    for (int j : Starts.variablesOfUndefinedTerms(context, x)) {
      undefinedAtBound[j] |=
          x[j] != here.x[j] && (x[j] == layout.problem.lower(j) || x[j] == layout.problem.upper(j));
    }
  }

  /**
   * A good step along curved constraints can raise the merit; solving (3) again with the rows'
   * values seen at its end tells how to bend it back. Null if that is of no use.
   */
  private double @Nullable [] secondOrderCorrection(Direction p, Point end) {
    double[] values = Vectors.plus(end.values, -1, here.rowChanges(p.step()));
    double curving = 0;
    for (int i = 0; i < values.length; i++) {
      curving += Math.abs(p.multipliers()[i] * (values[i] - here.point.values[i]));
    }
    Direction second =
        curving > CURVED * p.curvature()
            ? solve(sides(values, false, p.costShift()), p.multipliers(), Coordinator.Listener.NONE)
            : null;
    double[] bend = second == null ? null : Vectors.plus(second.step(), -1, p.step());
    return bend != null && Vectors.norm(bend) < Vectors.norm(p.step()) ? bend : null;
  }

  @Override
  void take(Step step, Direction p) {
    hessian.update(here, step.to(), p.multipliers(), step.alpha());
    lastStepWasFull = step.alpha() == 1;
    if (merit.at(here.point) - merit.at(step.to().point) > CLEAR_FALL * measuredNoise) {
      measuredNoise = 0;
    }
    super.take(step, p);
    limits.follow(here);
  }

  @Override
  double noise() {
    return super.noise() + measuredNoise;
  }

  /** Second differences over the last few digits of x show nothing but rounding. */
  void measureNoise() {
    double[] values = new double[7];
    for (int k = 0; k < values.length; k++) {
      double[] x = here.x.clone();
      Vectors.multiply(x, 1 + LAST_DIGITS * k);
      layout.problem.clamp(x);
      values[k] = merit.at(new Point(context, x));
    }
    for (int k = 2; k < values.length; k++) {
      double bend = Math.abs(values[k] - 2 * values[k - 1] + values[k - 2]);
      measuredNoise = Double.isFinite(bend) ? Math.max(measuredNoise, bend) : measuredNoise;
    }
  }
}
