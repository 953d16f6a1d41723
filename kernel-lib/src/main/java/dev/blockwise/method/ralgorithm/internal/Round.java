package dev.blockwise.method.ralgorithm.internal;

import dev.blockwise.numeric.SpaceDilation;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run of space dilation between two restarts, on F in scaled variables.
 *
 * <p>Bounds are treated as the extended reduction treats a domain: F is taken at the nearest point
 * within them, and the distance is charged. A horizon bounds the other variables, so that a penalty
 * that is too low cannot send the point to infinity.
 */
final class Round {
  /** What the last iteration showed. */
  enum State {
    GOING,
    /** Many variables keep hitting their bounds, and can be held there. */
    SETTLED,
    /** F still falls, but after far more iterations than it should take. */
    CRAWLING,
    /** F has stopped falling, or the point has reached the horizon. */
    CONVERGED,
    /** F falls right up to where it is undefined. */
    BLOCKED
  }

  /** The horizon, in units of each variable's scale. */
  private static final double HORIZON = 1e3;

  /** A violation ten times below what the closing check allows. */
  static final double FEASIBLE = 1e-7;

  /**
   * A walk is calm if it promises this share of the accuracy, or of an infeasible point's charge.
   */
  private static final double CALM = 1e-2;

  private static final double CALM_IF_INFEASIBLE = 1e-2;

  /** Iterations for each variable in a window; two windows with a hit settle a variable. */
  private static final double WINDOW = 0.5;

  /** A restart forgets the dilations, so it must remove this share of the variables. */
  private static final double SETTLED_SHARE = 0.2;

  /** Iterations for each variable after which the scales and penalties are out of date. */
  private static final double LONGEST = 50;

  private static final double WALL = 1;

  private final Penalty penalty;
  private final double[] start;
  private final int[] free;
  private final double[] unit;
  private final double[] low;
  private final double[] high;
  private final double[] x;
  private final double[] gradient;
  private final double[] best;
  private final SpaceDilation search;
  private final int patience;
  private final int window;

  /** For each free variable: the last window in which it hit a bound, and for how many in a row. */
  private final int[] lastHit;

  private final int[] hitStreak;
  private final double[] hitBound;
  private double wallSlope = Double.NaN;
  private double bestValue = Double.POSITIVE_INFINITY;
  private double bestViolation;
  private double bestCharge;
  private double @Nullable [] undefined;
  private double recentMove;
  private double recentPromise;
  private int iterations;
  private int calm;
  private int lastGain;
  private double valueAtLastGain = Double.POSITIVE_INFINITY;

  /**
   * Starts at a point.
   *
   * @param held the variables that stay as they are
   * @param patience 0 for a quick round; more makes it slower to hold variables and to stop
   */
  Round(
      Penalty penalty,
      double[] from,
      double[] units,
      boolean[] held,
      double step,
      int patience,
      double dilation) {
    this.penalty = penalty;
    this.patience = patience;
    start = from.clone();
    x = from.clone();
    best = from.clone();
    gradient = new double[x.length];
    free =
        IntStream.range(0, x.length)
            .filter(j -> !held[j] && penalty.lower[j] < penalty.upper[j])
            .toArray();
    unit = new double[free.length];
    low = new double[free.length];
    high = new double[free.length];
    for (int k = 0; k < free.length; k++) {
      int j = free[k];
      unit[k] = units[j];
      low[k] = Math.max(penalty.lower[j], x[j] - HORIZON * penalty.scale[j]);
      high[k] = Math.min(penalty.upper[j], x[j] + HORIZON * penalty.scale[j]);
    }
    lastHit = new int[free.length];
    hitStreak = new int[free.length];
    hitBound = new double[free.length];
    window = (int) (4 + WINDOW * free.length) << Math.min(patience, 12);
    search = new SpaceDilation(this::evaluate, new double[free.length], step, dilation);
  }

  private double evaluate(double[] z, double[] subgradient) {
    for (int k = 0; k < z.length; k++) {
      double wanted = start[free[k]] + unit[k] * z[k];
      x[free[k]] = wanted < low[k] ? low[k] : wanted > high[k] ? high[k] : wanted;
    }
    double value = penalty.evaluate(x, gradient);
    if (Double.isNaN(value)) {
      undefined = x.clone();
      return value;
    }
    if (value < bestValue) {
      bestValue = value;
      bestViolation = penalty.violation();
      bestCharge = penalty.charge();
      System.arraycopy(x, 0, best, 0, x.length);
    }
    if (Double.isNaN(wallSlope)) {
      wallSlope = WALL * penalty.slope();
    }
    for (int k = 0; k < z.length; k++) {
      int j = free[k];
      double wanted = start[j] + unit[k] * z[k];
      subgradient[k] = gradient[j] * unit[k];
      if (wanted < low[k] || wanted > high[k]) {
        subgradient[k] = (wanted < low[k] ? -wallSlope : wallSlope) * unit[k] / penalty.scale[j];
        value += subgradient[k] * (wanted - x[j]) / unit[k];
        noteHit(k, wanted < low[k] ? low[k] : high[k]);
      }
    }
    return value;
  }

  private void noteHit(int k, double bound) {
    int now = 1 + iterations / window;
    if (lastHit[k] != now || hitBound[k] != bound) {
      hitStreak[k] = lastHit[k] == now - 1 && hitBound[k] == bound ? hitStreak[k] + 1 : 1;
      lastHit[k] = now;
      hitBound[k] = bound;
    }
  }

  State step() {
    SpaceDilation.Outcome outcome = search.step();
    iterations++;
    recentMove = iterations == 1 ? search.move() : 0.7 * recentMove + 0.3 * search.move();
    recentPromise = 0.7 * recentPromise + 0.3 * search.promise();
    if (outcome != SpaceDilation.Outcome.MOVED) {
      return outcome == SpaceDilation.Outcome.BLOCKED ? State.BLOCKED : State.CONVERGED;
    }
    if (hasStoppedFalling() || (bestViolation <= FEASIBLE && isAtHorizon())) {
      return State.CONVERGED;
    }
    if (iterations > LONGEST * (1 + patience) * (free.length + 5)) {
      return State.CRAWLING;
    }
    return iterations % window == 0 && settledCount() > SETTLED_SHARE * free.length
        ? State.SETTLED
        : State.GOING;
  }

  /** An infeasible point needs only enough accuracy to show that it will stay infeasible. */
  private boolean hasStoppedFalling() {
    double accuracy = penalty.accuracy(bestValue);
    boolean feasible = bestViolation <= FEASIBLE && bestCharge <= accuracy;
    double small = feasible ? CALM * accuracy : CALM_IF_INFEASIBLE * bestCharge;
    calm = search.promise() <= small ? calm + 1 : 0;
    if (bestValue < valueAtLastGain - 1e-3 * accuracy) {
      valueAtLastGain = bestValue;
      lastGain = iterations;
    }
    int size = free.length + 5;
    return calm >= (feasible ? 3 : 2 + size / 2) + 2 * patience * size
        || iterations - lastGain > (10 + 5 * patience) * size;
  }

  private boolean isSettled(int k) {
    return hitStreak[k] >= 2 && lastHit[k] == iterations / window;
  }

  private int settledCount() {
    int count = 0;
    for (int k = 0; k < free.length; k++) {
      count += isSettled(k) ? 1 : 0;
    }
    return count;
  }

  /** The best point with the settled variables on their bounds; marks those as held. */
  double[] settle(boolean[] held) {
    double[] point = best.clone();
    for (int k = 0; k < free.length; k++) {
      if (isSettled(k)) {
        held[free[k]] = true;
        point[free[k]] = hitBound[k];
      }
    }
    return point;
  }

  /** Whether the best point has gone at least half way to the horizon. */
  boolean isAtHorizon() {
    for (int k = 0; k < free.length; k++) {
      int j = free[k];
      if (Math.abs(best[j] - start[j]) > HORIZON / 2 * penalty.scale[j]) {
        return true;
      }
    }
    return false;
  }

  double[] best() {
    return best.clone();
  }

  double bestValue() {
    return bestValue;
  }

  /** The last point evaluated. Do not keep or change it. */
  double[] latest() {
    return x;
  }

  /** The last point at which F was undefined, if there was one. */
  double @Nullable [] undefined() {
    return undefined;
  }

  /** Whether the round found no direction to leave its start in. */
  boolean neverMoved() {
    return recentMove == 0;
  }

  int freeCount() {
    return free.length;
  }

  /** A running mean of the moves, in scaled variables. */
  double recentMove() {
    return recentMove;
  }

  double recentPromise() {
    return recentPromise;
  }

  double move() {
    return search.move();
  }

  /** What the last iteration did. */
  String story() {
    return Journal.walk(search);
  }
}
