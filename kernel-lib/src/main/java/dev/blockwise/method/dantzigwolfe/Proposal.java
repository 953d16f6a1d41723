package dev.blockwise.method.dantzigwolfe;

import java.util.stream.IntStream;

/**
 * A block's plan as the master sees it: a vertex, or a ray along which the block can go for ever.
 *
 * @param plan the values of the block's variables
 * @param use what the plan adds to each shared row that the block touches
 */
record Proposal(int block, boolean ray, double[] plan, double cost, double[] use) {
  String kind() {
    return ray ? "ray" : "vertex";
  }

  /** Whether the master could not tell the two apart. */
  boolean repeats(Proposal other) {
    return ray == other.ray
        && isClose(cost, other.cost)
        && IntStream.range(0, use.length).allMatch(i -> isClose(use[i], other.use[i]));
  }

  private static boolean isClose(double a, double b) {
    return Math.abs(a - b) <= 1e-12 * Math.abs(a);
  }
}
