package dev.blockwise.method.internal;

/**
 * What the blocks answered to one set of prices. Nobody writes to the arrays.
 *
 * @param bodies the value of each priced row
 * @param mismatch see {@link PricedRows#mismatch}
 * @param multipliers one for each row of the problem: its price, or its block's own multiplier
 */
public record Answers(
    double[] prices,
    double[] point,
    double objective,
    double[] bodies,
    double[] mismatch,
    double[] multipliers) {
  /** The Lagrangian at the point: the dual function's value, if the point minimises it. */
  public double lagrangian() {
    return objective + Vectors.dot(prices, mismatch);
  }

  /** The most that the mismatch can be worth at these prices. */
  public double mismatchValue() {
    double total = 0;
    for (int i = 0; i < prices.length; i++) {
      total += Math.abs(prices[i] * mismatch[i]);
    }
    return total;
  }

  /** The rounding error to expect in the Lagrangian. */
  public double rounding() {
    double size = Math.abs(objective) + mismatchValue();
    for (int i = 0; i < prices.length; i++) {
      size += Math.abs(prices[i] * bodies[i]);
    }
    return 1e-13 * size;
  }
}
