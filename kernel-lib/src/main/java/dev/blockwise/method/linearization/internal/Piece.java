package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Problem;
import dev.blockwise.model.internal.Sweep;
import dev.blockwise.model.internal.Tape;
import dev.blockwise.numeric.Vectors;

/**
 * The nonlinear terms that use the same blocks, from the objective and all rows, on one tape. It
 * never changes, so all runs on a problem share it; {@link Sweeps} has their working memory.
 */
final class Piece {
  /** The step of a difference of gradients, relative to a variable's scale. */
  static final double DIFFERENCE = 1e-6;

  final Tape tape;
  final int[] variables;

  /** The rows that have terms here, after {@link Layout#OBJECTIVE} if that has some. */
  final int[] functions;

  /**
   * For each function and variable, where the derivative belongs beyond the start; negative for
   * none.
   */
  private final int[] positions;

  private final int start;

  Piece(Tape tape, int[] functions, int start, int[] positions) {
    this.tape = tape;
    variables = tape.variables();
    this.functions = functions;
    this.start = start;
    this.positions = positions;
  }

  /** What the terms add to each of the functions at the point. */
  double[] values(Sweep sweep, double[] x) {
    sweep.evaluate(x);
    double[] values = new double[functions.length];
    for (int f = 0; f < values.length; f++) {
      values[f] = sweep.value(f);
    }
    return values;
  }

  /** Adds the derivatives at the point that the sweep evaluated last. */
  void addSlopes(Sweep sweep, double[] slopes) {
    int at = 0;
    for (int f = 0; f < functions.length; f++) {
      sweep.differentiate(f);
      for (int k = 0; k < variables.length; k++, at++) {
        if (positions[at] >= 0) {
          slopes[start + positions[at]] += sweep.derivative(k);
        }
      }
    }
  }

  /** Whether all values and derivatives are finite at the point. */
  boolean isDefined(Sweep sweep, double[] x) {
    sweep.evaluate(x);
    double[] gradient = new double[variables.length];
    for (int f = 0; f < functions.length; f++) {
      sweep.compactGradient(f, gradient);
      if (!Double.isFinite(sweep.value(f) + Vectors.largest(gradient))) {
        return false;
      }
    }
    return true;
  }

  /** The weight of each function in the Lagrangian. */
  double[] weights(double objectiveWeight, double[] multipliers) {
    double[] weights = new double[functions.length];
    for (int f = 0; f < weights.length; f++) {
      weights[f] = functions[f] == Layout.OBJECTIVE ? objectiveWeight : multipliers[functions[f]];
    }
    return weights;
  }

  /** This piece's variables, moved far enough inside their bounds to take differences. */
  double[] inside(double[] x, Problem problem) {
    double[] own = new double[variables.length];
    for (int k = 0; k < own.length; k++) {
      int j = variables[k];
      double margin =
          Math.min(2 * DIFFERENCE * Vectors.scale(x[j]), (problem.upper(j) - problem.lower(j)) / 2);
      own[k] = Vectors.clamp(x[j], problem.lower(j) + margin, problem.upper(j) - margin);
    }
    return own;
  }

  /**
   * The gradient of the weighted functions, given and returned for this piece's variables alone.
   */
  double[] gradient(Sweep sweep, double[] own, double[] weights) {
    sweep.evaluateCompact(own);
    sweep.differentiate(weights);
    double[] gradient = new double[variables.length];
    for (int k = 0; k < gradient.length; k++) {
      gradient[k] = sweep.derivative(k);
    }
    return gradient;
  }
}
