package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import java.util.Arrays;

/**
 * The paper's way to solve a block problem with D = I (step 2): conjugate gradients on its dual,
 *
 * <pre>
 * maximise -|c + A'v|^2 / 2 - b'v  over v >= 0,   and then  p = -c - A'v
 * </pre>
 *
 * <p>Each finite side of a bound or row is one inequality here, but an equality is one free v.
 */
final class BlockDual implements BoxQuadratic.Matrix {
  private static final double ACCURACY = 1e-13;

  /** This share of the diagonal is added, which keeps dependent rows from making it singular. */
  private static final double RIDGE = 1e-12;

  private final BlockProblem block;
  private final Runnable checkpoint;

  /** For each inequality: the block's constraint, and +1 for its high side or -1. */
  private final int[] constraint;

  private final int[] sign;
  private final double[] diagonal;

  BlockDual(BlockProblem block, Runnable checkpoint) {
    this.block = block;
    this.checkpoint = checkpoint;
    int[] sides = new int[2 * block.low.length];
    int count = 0;
    for (int i = 0; i < block.low.length; i++) {
      if (Double.isFinite(block.high[i])) {
        sides[count++] = 2 * i + 1;
      }
      if (Double.isFinite(block.low[i]) && block.low[i] < block.high[i]) {
        sides[count++] = 2 * i;
      }
    }
    constraint = new int[count];
    sign = new int[count];
    diagonal = new double[count];
    for (int k = 0; k < count; k++) {
      constraint[k] = sides[k] / 2;
      sign[k] = sides[k] % 2 == 1 ? 1 : -1;
      double[] row =
          constraint[k] < block.size ? new double[] {1} : block.rows[constraint[k] - block.size];
      diagonal[k] = Vectors.dot(row, row) > 0 ? Vectors.dot(row, row) : 1;
    }
  }

  /**
   * Writes the block's step and multipliers, starting from the last ones. Returns false if they are
   * not accurate, as happens when the active constraints are dependent or inconsistent.
   */
  boolean solve(double[] cost) {
    double[] v = new double[sign.length];
    Arrays.setAll(v, k -> Math.max(least(k), sign[k] * block.answer.multipliers[constraint[k]]));
    for (int round = 0; round < 3; round++) {
      double[] p = combine(v);
      Vectors.add(p, 1, cost);
      Vectors.multiply(p, -1);
      double size = Vectors.largest(cost) + Vectors.largest(p);
      double[] excess = new double[v.length];
      double[] down = new double[v.length];
      boolean optimal = true;
      for (int k = 0; k < v.length; k++) {
        int i = constraint[k];
        excess[k] = sign[k] * (block.level(i, p) - (sign[k] > 0 ? block.high[i] : block.low[i]));
        down[k] = least(k) - v[k];
        optimal &=
            (down[k] < 0 ? Math.abs(excess[k]) : excess[k])
                <= ACCURACY * size * Math.sqrt(diagonal[k]);
      }
      if (optimal) {
        return publish(p, v);
      }
      double[] up = new double[v.length];
      Arrays.fill(up, Double.POSITIVE_INFINITY);
      Vectors.add(v, 1, BoxQuadratic.maximize(this, excess, down, up, 2 * v.length));
    }
    return false;
  }

  private double least(int k) {
    return block.low[constraint[k]] == block.high[constraint[k]] ? Double.NEGATIVE_INFINITY : 0;
  }

  private boolean publish(double[] p, double[] v) {
    System.arraycopy(p, 0, block.answer.step, 0, p.length);
    Arrays.fill(block.answer.multipliers, 0);
    Arrays.fill(block.answer.active, false);
    int activeCount = 0;
    for (int k = 0; k < v.length; k++) {
      int i = constraint[k];
      if (v[k] > least(k)) {
        block.answer.multipliers[i] += sign[k] * v[k];
        block.answer.active[i] = true;
        activeCount++;
        if (i < p.length) {
          block.answer.step[i] = sign[k] > 0 ? block.high[i] : block.low[i];
        }
      }
    }
    return activeCount <= p.length;
  }

  /** A'v. */
  private double[] combine(double[] v) {
    double[] total = new double[block.size];
    for (int k = 0; k < v.length; k++) {
      if (constraint[k] < block.size) {
        total[constraint[k]] += sign[k] * v[k];
      } else {
        Vectors.add(total, sign[k] * v[k], block.rows[constraint[k] - block.size]);
      }
    }
    return total;
  }

  /** A A'z, made definite by a trace of its diagonal. */
  @Override
  public double[] times(double[] z) {
    checkpoint.run();
    double[] combined = combine(z);
    double[] product = new double[z.length];
    Arrays.setAll(
        product, k -> sign[k] * block.level(constraint[k], combined) + RIDGE * diagonal[k] * z[k]);
    return product;
  }

  @Override
  public double[] diagonal() {
    return diagonal;
  }
}
