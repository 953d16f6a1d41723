package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Sweep;
import dev.blockwise.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The curvature of the terms that tie blocks, in a form that keeps the blocks apart.
 *
 * <p>No block-diagonal matrix resembles the Hessian of a term such as the logarithm of total
 * output. But its convex part is a short sum of squares {@code (v'p)^2 / 2}, and each square is a
 * soft coupling row: one more price for the coordinator. The vectors v come from differences of the
 * term's gradient. What a few of them cannot capture goes to the diagonal.
 */
final class CouplingHessian {
  /** The vector v of one square, over the variables of its tie. */
  record Square(int[] variables, double[] vector) {}

  private static final int MOST_SQUARES = 24;

  /** Differences of gradients are this accurate, relative to the largest. */
  private static final double NOISE = 1e-5;

  final List<Square> squares = new ArrayList<>();

  /** The squares that the Hessians subtract. */
  final List<Square> concaveSquares = new ArrayList<>();

  final double[] diagonal;

  /** No curvature. */
  CouplingHessian(Layout layout) {
    diagonal = new double[layout.variableCount()];
  }

  static CouplingHessian at(
      Context context, double[] x, double objectiveWeight, double[] multipliers) {
    var curvature = new CouplingHessian(context.layout);
    var random = new Random(1);
    for (int k = 0; k < context.layout.ties.size(); k++) {
      Piece tie = context.layout.ties.get(k);
      Sweep sweep = context.sweeps.ties.get(k);
      double[] weights = tie.weights(objectiveWeight, multipliers);
      if (Vectors.largest(weights) > 0) {
        double[] own = tie.inside(x, context.layout.problem);
        double[] base = tie.gradient(sweep, own, weights);
        UnaryOperator<double[]> gradient =
            point -> {
              context.checkpoint.run();
              return tie.gradient(sweep, point, weights);
            };
        int most = context.layout.tiesAreDense ? own.length : MOST_SQUARES;
        curvature.add(tie, own, most, v -> hessianTimes(v, own, base, gradient), random);
      }
    }
    return curvature;
  }

  /** The product with the Hessian in variables of unit scale. */
  private static double[] hessianTimes(
      double[] v, double[] own, double[] base, UnaryOperator<double[]> gradient) {
    double step = 0.1 * Piece.DIFFERENCE / Vectors.largest(v);
    double[] moved = new double[own.length];
    Arrays.setAll(moved, k -> own[k] + step * v[k] * Vectors.scale(own[k]));
    double[] product = gradient.apply(moved);
    Arrays.setAll(product, k -> (product[k] - base[k]) * Vectors.scale(own[k]) / step);
    return product;
  }

  /** Finds the range of the Hessian from its products with random vectors. */
  private void add(
      Piece tie, double[] own, int most, UnaryOperator<double[]> hessian, Random random) {
    List<double[]> basis = new ArrayList<>();
    double largest = 0;
    double leftOver = 0;
    while (basis.size() < own.length) {
      double[] probe = new double[own.length];
      Arrays.setAll(probe, k -> random.nextDouble() - 0.5);
      removeSpan(probe, basis);
      Vectors.multiply(probe, 1 / Vectors.norm(probe));
      double[] image = hessian.apply(probe);
      largest = Math.max(largest, Vectors.norm(image));
      removeSpan(image, basis);
      double length = Vectors.norm(image);
      if (!(length > NOISE * largest) || basis.size() == most) {
        leftOver = length > NOISE * largest ? length : 0;
        break;
      }
      Vectors.multiply(image, 1 / length);
      basis.add(image);
    }
    for (int k = 0; k < own.length; k++) {
      diagonal[tie.variables[k]] += leftOver / Math.pow(Vectors.scale(own[k]), 2);
    }
    if (!basis.isEmpty()) {
      addSquares(tie, own, basis, basis.stream().map(hessian).toList(), leftOver);
    }
  }

  private static void removeSpan(double[] v, List<double[]> basis) {
    for (int pass = 0; pass < 2; pass++) {
      basis.forEach(unit -> Vectors.add(v, -Vectors.dot(unit, v), unit));
    }
  }

  private void addSquares(
      Piece tie, double[] own, List<double[]> basis, List<double[]> images, double leftOver) {
    int size = basis.size();
    var small = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < size; k++) {
        double half = Vectors.dot(basis.get(i), images.get(k)) / 2;
        small.add(i, k, half);
        small.add(k, i, half);
      }
    }
    double largest = Vectors.largest(small.data);
    var eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!Double.isFinite(largest) || !eigen.decompose(small)) {
      return;
    }
    for (int i = 0; i < size; i++) {
      double excess = eigen.getEigenvalue(i).real - leftOver;
      if (Math.abs(excess) > 0.1 * NOISE * largest) {
        double[] vector = new double[own.length];
        for (int k = 0; k < size; k++) {
          Vectors.add(
              vector, Math.sqrt(Math.abs(excess)) * eigen.getEigenVector(i).get(k), basis.get(k));
        }
        Arrays.setAll(vector, k -> vector[k] / Vectors.scale(own[k]));
        (excess > 0 ? squares : concaveSquares).add(new Square(tie.variables, vector));
      }
    }
  }
}
