package dev.blockwise.method.admm;

import dev.blockwise.numeric.Vectors;

/** What the coordinator sends: agreeing targets z, their prices y, and the penalty. */
record Iterate(double[] targets, double[] prices, double rho) {
  /** Steps (2) and (3), from the wishes {@code v + y / rho}. */
  static Iterate from(double[] wishes, double rho, Splitting splitting) {
    double[] targets = splitting.agree(wishes);
    double[] prices =
        Vectors.of(wishes.length, s -> rho * splitting.weights[s] * (wishes[s] - targets[s]));
    return new Iterate(targets, prices, rho);
  }

  /** The shares shifted by their prices: {@code v + y / rho}. */
  double[] wishes(double[] shares, Splitting splitting) {
    return Vectors.of(shares.length, s -> shares[s] + prices[s] / (rho * splitting.weights[s]));
  }

  Iterate withPenalty(double penalty) {
    return new Iterate(targets, prices, penalty);
  }
}
