package dev.blockwise.method.ralgorithm.internal;

import dev.blockwise.model.internal.Problem;
import dev.blockwise.model.internal.Row;
import dev.blockwise.numeric.QuadraticProgram;
import dev.blockwise.solve.internal.Recorder;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A short cut to the verdict UNBOUNDED: a half-line of feasible points down which the objective
 * falls.
 */
final class Ray {
  private static final double STRIDE = 1e3;
  private static final double ROUNDING = 1e-12;

  /**
   * The objective must fall by this share of its terms, or the ray may be level but for rounding.
   */
  private static final double CLEAR_FALL = 1e-8;

  private Ray() {}

  /** Follows the way from one point to a second, feasible one; returns a point far along it. */
  static Optional<double[]> follow(Recorder recorder, Penalty penalty, double[] from, double[] x) {
    Problem problem = penalty.problem;
    double[] direction = withinLinearRows(penalty, from, x);
    double lastValue = problem.objective().value(x);
    double lastGain = 0;
    for (double length = STRIDE; length < Horizon.FAR * Horizon.FAR; length *= STRIDE) {
      recorder.checkpoint();
      double[] far = x.clone();
      for (int j = 0; j < x.length; j++) {
        far[j] += length * direction[j];
      }
      double value = problem.objective().value(far);
      double[] gradient = problem.objective().gradient(far);
      double terms =
          IntStream.range(0, x.length).mapToDouble(j -> Math.abs(gradient[j] * far[j])).sum();
      double gain = lastValue - value;
      if (!(gain > lastGain / 2 && gain > CLEAR_FALL * terms) || !recorder.isFeasible(far)) {
        break;
      }
      if (Horizon.exceeds(penalty, far, Horizon.FAR)) {
        return Optional.of(far);
      }
      lastValue = value;
      lastGain = gain;
    }
    return Optional.empty();
  }

  /** The nearest direction that no bound and no linear row ever stops. */
  private static double[] withinLinearRows(Penalty penalty, double[] from, double[] to) {
    int n = to.length;
    var cone = new QuadraticProgram(n);
    double[] cost = new double[n];
    for (int j = 0; j < n; j++) {
      cone.bounds(j, homogeneous(penalty.lower[j]), homogeneous(penalty.upper[j]));
      cost[j] = (from[j] - to[j]) / penalty.scale[j];
    }
    for (Row row : penalty.rows) {
      if (row.body().isLinear()) {
        double[] normal = penalty.scaledCoefficients(row, n);
        cone.addRow(homogeneous(row.lower()), normal, homogeneous(row.upper()));
      }
    }
    double[] direction = new double[n];
    if (cone.solve(cost, penalty.checkpoint) == QuadraticProgram.Verdict.OPTIMAL) {
      Arrays.setAll(
          direction, j -> Math.abs(cone.x(j)) > ROUNDING ? cone.x(j) * penalty.scale[j] : 0);
    }
    return direction;
  }

  private static double homogeneous(double side) {
    return Double.isFinite(side) ? 0 : side;
  }
}
