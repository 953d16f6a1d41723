package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/**
 * The dual function H(u) of (12), and the prices u at which it stands.
 *
 * <p>Price k belongs to the row {@code low <= (B p)_k - softness * u_k <= high}. It is positive at
 * the high side and negative at the low one, so an equality needs one price and not the paper's
 * pair. A row with softness s may be missed by e at the cost {@code e^2 / 2s}.
 */
final class Dual {

  /** The error of a gradient entry, beside the terms that add up to it. */
  private static final double ROUNDING = 1e-12;

  /** The same, where dependent rows have magnified it. */
  private static final double MAGNIFIED_ROUNDING = 1e-10;

  /** Prices short of the maximum will do if they lose at most this share of the blocks' promise. */
  private static final double TOLERATED_LOSS = 0.05;

  /** A price at this share of its cap has reached it, as steps may end just short. */
  private static final double NEAR_CAP = 0.99;

  /** H along a line: minus its second derivative, and how far the regular region reaches. */
  record Ray(double curvature, double edge) {
    /** From an estimate, which rounding may have left below zero or undefined. */
    static Ray ofUnknownReach(double curvature) {
      return new Ray(curvature > 0 ? curvature : 0, 0);
    }
  }

  final Context context;
  final BlockProblems.Loaded blocks;
  final BlockAnswer[] answers;
  final double[] low;
  final double[] high;
  final double[] softness;

  /** By how much each row may be missed. */
  final double[] tolerance;

  /** By how much more, if only a long walk along a ridge of H could do better. */
  final double[] slack;

  /** A price beyond this shows that the rows contradict each other, or very nearly. */
  final double[] cap;

  final double[] u;

  /** B p, summed over the blocks. */
  final double[] usage;

  final double[] gradient;
  double value;

  /** The interval of each price in which it keeps to the side that {@link #orient} chose. */
  final double[] least;

  final double[] most;
  private final double[] side;
  private final double[] usageTerms;
  private volatile boolean blockFailed;

  Dual(Context context, BlockProblems.Loaded blocks, int prices) {
    this.context = context;
    this.blocks = blocks;
    answers = blocks.answers;
    low = new double[prices];
    high = new double[prices];
    softness = new double[prices];
    tolerance = new double[prices];
    slack = new double[prices];
    cap = new double[prices];
    u = new double[prices];
    usage = new double[prices];
    gradient = new double[prices];
    least = new double[prices];
    most = new double[prices];
    side = new double[prices];
    usageTerms = new double[prices];
  }

  /** Sends u to the blocks; false if one of them has no answer. */
  boolean solveBlocks() {
    blockFailed = false;
    blocks.forEach(
        context.checkpoint,
        (block, b) -> {
          if (!block.solve(u, context.checkpoint)) {
            blockFailed = true;
          }
        });
    context.blockSolves += answers.length;
    gather();
    return !blockFailed;
  }

  /** Sets u to a point on a line, and sends it to the blocks. */
  boolean solveBlocks(double[] origin, double length, double[] z) {
    place(origin, length, z);
    return solveBlocks();
  }

  Ray lookAlong(double[] z) {
    blocks.forEach(context.checkpoint, (block, b) -> block.lookAlong(z));
    double curvature = 0;
    double edge = Double.POSITIVE_INFINITY;
    for (BlockAnswer block : answers) {
      curvature += block.curvature;
      edge = Math.min(edge, block.edge);
    }
    for (int k = 0; k < u.length; k++) {
      curvature += softness[k] * z[k] * z[k];
    }
    return new Ray(curvature, edge);
  }

  /** Moves within the region along the direction last looked along. No block is solved. */
  void slide(double length, double[] z) {
    place(u, length, z);
    blocks.forEach(Context.NEVER_STOP, (block, b) -> block.slide(length, z));
    gather();
  }

  private void place(double[] origin, double length, double[] z) {
    for (int k = 0; k < u.length; k++) {
      double moved = origin[k] + length * z[k];
      boolean vanishes = low[k] < high[k] && Math.abs(moved) <= 4 * Math.ulp(origin[k]);
      u[k] = vanishes ? 0 : Vectors.clamp(moved, least[k], most[k]);
    }
  }

  private void gather() {
    Arrays.fill(usage, 0);
    Arrays.fill(usageTerms, 0);
    for (BlockAnswer block : answers) {
      for (int k = 0; k < block.prices.length; k++) {
        usage[block.prices[k]] += block.usage[2 * k];
        usageTerms[block.prices[k]] += block.usage[2 * k + 1];
      }
    }
    evaluate();
  }

  private void evaluate() {
    value = 0;
    for (BlockAnswer block : answers) {
      value += block.value;
    }
    for (int k = 0; k < u.length; k++) {
      gradient[k] = usage[k] - side[k] - softness[k] * u[k]; // (13)
      value -= u[k] * (side[k] + softness[k] * u[k] / 2);
    }
  }

  /** Chooses the side of each row: that of its price, or else the nearer one. */
  void orient() {
    for (int k = 0; k < u.length; k++) {
      boolean upward = u[k] != 0 ? u[k] > 0 : high[k] - usage[k] <= usage[k] - low[k];
      boolean absent = Double.isInfinite(low[k]) && Double.isInfinite(high[k]);
      boolean equality = low[k] == high[k];
      side[k] = absent ? 0 : upward ? high[k] : low[k];
      least[k] = !absent && (equality || !upward) ? Double.NEGATIVE_INFINITY : 0;
      most[k] = !absent && (equality || upward) ? Double.POSITIVE_INFINITY : 0;
    }
    evaluate();
  }

  /** The gradient's entry, or zero where it pushes the price out of its interval. */
  double ascent(int k) {
    return (gradient[k] > 0 ? u[k] < most[k] : u[k] > least[k]) ? gradient[k] : 0;
  }

  /**
   * The largest entry of the projected gradient in units of its tolerance; at most 1 at the top.
   */
  double error() {
    double worst = 0;
    for (int k = 0; k < u.length; k++) {
      if (ascent(k) != 0) {
        worst = Math.max(worst, Math.abs(gradient[k]) / (tolerance[k] + ROUNDING * usageTerms[k]));
      }
    }
    return worst;
  }

  /** Whether the rows are missed by so little, at their prices, that the step still descends. */
  boolean sufficesForDescent() {
    double lost = 0;
    for (int k = 0; k < u.length; k++) {
      if (ascent(k) != 0 && (u[k] == 0 || softness[k] > 0)) {
        return false;
      }
      lost += Math.abs(u[k] * ascent(k));
    }
    return lost
        <= TOLERATED_LOSS * Arrays.stream(answers).mapToDouble(block -> block.promise).sum();
  }

  /** Whether what is left of the gradient may be rounding that dependent rows have magnified. */
  boolean isNearlyMaximal() {
    return IntStream.range(0, u.length)
        .allMatch(
            k ->
                Math.abs(ascent(k))
                    <= tolerance[k] + slack[k] + MAGNIFIED_ROUNDING * usageTerms[k]);
  }

  /** The longest step along z that keeps each price in its interval and below its cap. */
  double room(double[] z) {
    double room = Double.POSITIVE_INFINITY;
    for (int k = 0; k < u.length; k++) {
      if (z[k] != 0) {
        double end = z[k] > 0 ? Math.min(most[k], cap[k]) : Math.max(least[k], -cap[k]);
        room = Math.min(room, (end - u[k]) / z[k]);
      }
    }
    return room;
  }

  boolean isAtCap() {
    return IntStream.range(0, u.length).anyMatch(k -> !(Math.abs(u[k]) < NEAR_CAP * cap[k]));
  }

  boolean isRegular() {
    var regular = new AtomicBoolean(true);
    blocks.forEach(
        context.checkpoint,
        (block, b) -> {
          if (regular.get() && !block.isRegular(u)) {
            regular.set(false);
          }
        });
    return regular.get();
  }
}
