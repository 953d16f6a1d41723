package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import java.util.Arrays;

/**
 * How the answer of a block problem changes with its costs while the same constraints stay active:
 * the formulas (14) and (15), for any matrix D.
 *
 * <p>Variables at a bound drop out. For the others {@code D = L L'}, and the active rows times
 * {@code L'^-1} are made orthonormal, so that the paper's projection {@code E - P} is one sweep of
 * Gram-Schmidt.
 */
final class Face {
  private static final double DEPENDENT = 1e-13;

  /** A projection that leaves less of the squared length has lost digits, and is repeated. */
  private static final double CANCELLED = 1e-4;

  private final Cholesky cholesky;
  private final int[] free;
  private final int[] held;
  private final double[][] basis;
  private final double[][] triangle;
  private final double[] work;
  private final double[] shares;
  private final double[] along;
  private int freeCount;
  private int heldCount;

  Face(int variables, int rows) {
    int most = Math.min(variables, rows);
    cholesky = new Cholesky(variables);
    free = new int[variables];
    held = new int[most];
    basis = new double[most][variables];
    triangle = new double[most][most];
    work = new double[variables];
    shares = new double[most];
    along = new double[most];
  }

  /**
   * Takes the active constraints, which are numbered bounds first and then rows. Returns the least
   * relative pivot of the matrix and the rows, which is 0 if a row depends on the others.
   */
  double factor(double[][] matrix, double[][] rows, boolean[] active) {
    freeCount = 0;
    heldCount = 0;
    for (int j = 0; j < free.length; j++) {
      if (!active[j]) {
        free[freeCount++] = j;
      }
    }
    double least = cholesky.factor(matrix, free, freeCount);
    for (int i = 0; i < rows.length; i++) {
      if (active[free.length + i] && heldCount == freeCount) {
        least = 0;
      } else if (active[free.length + i]) {
        double[] next = basis[heldCount];
        project(rows[i], next);
        double length = Math.sqrt(Vectors.dot(next, next, freeCount));
        double spanned = Vectors.dot(shares, shares, heldCount);
        least = length > 0 ? Math.min(least, length * length / (length * length + spanned)) : 0;
        if (length > 0) {
          Vectors.multiply(next, 1 / length);
          System.arraycopy(shares, 0, triangle[heldCount], 0, heldCount);
          triangle[heldCount][heldCount] = length;
          held[heldCount++] = i;
        }
      }
    }
    return least;
  }

  /** How many entries {@link #project} writes. */
  int dimension() {
    return freeCount;
  }

  /** Writes {@code (E - P) L^-1 v}. */
  void project(double[] v, double[] result) {
    for (int k = 0; k < freeCount; k++) {
      result[k] = v[free[k]];
    }
    cholesky.forward(result);
    if (heldCount == 0) {
      return;
    }
    double before = Vectors.dot(result, result, freeCount);
    Arrays.fill(shares, 0);
    double after = sweep(result);
    if (after < CANCELLED * before) {
      after = sweep(result);
    }
    if (heldCount == freeCount || after <= DEPENDENT * DEPENDENT * before) {
      Arrays.fill(result, 0, freeCount, 0);
    }
  }

  private double sweep(double[] v) {
    for (int k = 0; k < heldCount; k++) {
      double share = Vectors.dot(basis[k], v, freeCount);
      shares[k] += share;
      Vectors.add(v, -share, basis[k], freeCount);
    }
    return Vectors.dot(v, v, freeCount);
  }

  /**
   * Writes the change of the step (15), and of the rows' multipliers (14) after the bounds', when
   * the costs and the sides of the rows change.
   */
  void respond(
      double[] costChange, double[] sideChange, double[] stepChange, double[] multiplierChange) {
    project(costChange, work);
    for (int k = 0; k < heldCount; k++) {
      along[k] = (sideChange[held[k]] - Vectors.dot(triangle[k], along, k)) / triangle[k][k];
      Vectors.add(work, -along[k], basis[k], freeCount);
      shares[k] += along[k];
    }
    cholesky.backward(work);
    Arrays.fill(stepChange, 0);
    Arrays.fill(multiplierChange, 0);
    for (int k = 0; k < freeCount; k++) {
      stepChange[free[k]] = -work[k];
    }
    for (int k = heldCount - 1; k >= 0; k--) {
      double weight = shares[k] / triangle[k][k];
      multiplierChange[free.length + held[k]] = -weight;
      Vectors.add(shares, -weight, triangle[k], k);
    }
  }
}
