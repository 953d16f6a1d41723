package dev.blockwise.method.ralgorithm.internal;

import java.util.stream.IntStream;

/**
 * Bounds for the variables that lack them, a thousand times their size away. They keep a low
 * penalty or a flat direction from sending the point to where rounding hides everything, and move
 * outward only when something better lies beyond.
 */
final class Horizon {
  static final double WIDTH = 1e3;

  /** A variable this many times larger than every side of a constraint has run away. */
  static final double FAR = 1e18;

  final double[] low;
  final double[] high;
  private final Penalty penalty;
  private double lastValue = Double.NaN;
  private double lastGain = Double.NaN;
  private boolean steady;
  private int fadingGains;

  Horizon(Penalty penalty) {
    this.penalty = penalty;
    low = penalty.lower.clone();
    high = penalty.upper.clone();
  }

  /** Draws in to the present scales, and takes in the point if it lies outside. */
  void narrow(double[] x) {
    for (int j = 0; j < x.length; j++) {
      low[j] = Math.min(x[j], Math.max(low[j], x[j] - WIDTH * penalty.scale[j]));
      high[j] = Math.max(x[j], Math.min(high[j], x[j] + WIDTH * penalty.scale[j]));
    }
  }

  /** Lets the next {@link #narrow} set it afresh. */
  void open() {
    System.arraycopy(penalty.lower, 0, low, 0, low.length);
    System.arraycopy(penalty.upper, 0, high, 0, high.length);
  }

  /** Whether the point is at least half way to a bound that the model does not have. */
  boolean isNear(double[] x) {
    for (int j = 0; j < x.length; j++) {
      if ((low[j] > penalty.lower[j] && x[j] - low[j] <= Math.abs(low[j]) / 2)
          || (high[j] < penalty.upper[j] && high[j] - x[j] <= Math.abs(high[j]) / 2)) {
        return true;
      }
    }
    return false;
  }

  /** Notes the best value within the horizon, before it opens. */
  void noteBest(double value) {
    double gain = lastValue - value;
    steady = gain > lastGain / 2 && gain > 100 * penalty.accuracy(value);
    fadingGains = gain < lastGain / 2 ? fadingGains + 1 : 0;
    lastValue = value;
    lastGain = gain;
  }

  /** Whether each widening gains about as much as the one before, or more. */
  boolean gainsSteadily() {
    return steady;
  }

  /** Whether the last widenings gained less and less, as they do on the way to an infimum. */
  boolean gainsFade() {
    return fadingGains >= 2;
  }

  /** Whether the point is too far out to be followed. */
  boolean hasRunAway(double[] x) {
    return exceeds(penalty, x, steady ? FAR : FAR * FAR);
  }

  /** Whether a variable, where no bound will stop it, is this many times the largest side. */
  static boolean exceeds(Penalty penalty, double[] x, double factor) {
    double limit = factor * penalty.largestSide();
    return IntStream.range(0, x.length)
        .filter(j -> Double.isInfinite(x[j] > 0 ? penalty.upper[j] : penalty.lower[j]))
        .anyMatch(j -> Math.abs(x[j]) > limit);
  }
}
