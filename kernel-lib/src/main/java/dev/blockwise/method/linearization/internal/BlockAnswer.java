package dev.blockwise.method.linearization.internal;

/**
 * What one block answered at the last prices. It outlasts the {@link BlockProblem} that found it.
 */
final class BlockAnswer {
  /** How many variables the block has. In the step, the misses of its soft rows follow them. */
  final int variables;

  final double[] step;

  /** Of the bounds and then the rows: positive at a high side, and negative at a low one. */
  final double[] multipliers;

  final boolean[] active;

  /** The number of the price of each row of B. */
  int[] prices = {};

  /** For each row of B in turn: its product with the step, and the size of the terms of that. */
  double[] usage = {};

  /** The block's H(u) of (11). */
  double value;

  /** p'Dp, without the misses. */
  double promise;

  /** Along the last direction: minus the second derivative of H, and where the region ends. */
  double curvature;

  double edge;

  BlockAnswer(int variables, int misses, int rowCount) {
    this.variables = variables;
    step = new double[variables + misses];
    multipliers = new double[step.length + rowCount];
    active = new boolean[multipliers.length];
  }

  int rowCount() {
    return multipliers.length - step.length;
  }

  /** Makes room for this many rows of B. */
  void couple(int count) {
    if (count != prices.length) {
      prices = new int[count];
      usage = new double[2 * count];
    }
  }
}
