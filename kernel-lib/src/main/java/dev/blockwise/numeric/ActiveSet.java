package dev.blockwise.numeric;

import java.util.Arrays;

/**
 * The factors of Goldfarb and Idnani for a matrix H and independent normals N: {@code J J' = H^-1}
 * and {@code J' N = [R; 0]} with R upper triangular. The first {@link #size} columns of J span the
 * normals, and the others the directions along the active constraints.
 */
final class ActiveSet {
  private final int n;

  /** J for no constraints. Like {@link #j} and {@link #r}, it is stored by columns. */
  private final double[][] initial;

  private final double[][] j;
  private final double[][] r;

  /** The length of each row of J, which rotations keep: the scale of its rounding errors. */
  private final double[] rowLength;

  private final double[] work;
  private int size;

  ActiveSet(int n) {
    this.n = n;
    initial = new double[n][n];
    j = new double[n][n];
    r = new double[n][n];
    rowLength = new double[n];
    work = new double[n];
  }

  /** Takes a new H and empties the set; false if H is not positive definite. */
  boolean factor(double[][] h, Runnable checkpoint) {
    size = 0;
    // Gram-Schmidt on the axes in the inner product of H gives the inverse Cholesky factor.
    for (int k = 0; k < n; k++) {
      checkpoint.run();
      double[] column = initial[k];
      Arrays.fill(column, 0);
      double pivot = h[k][k];
      for (int i = 0; i < k; i++) {
        double entry = Vectors.dot(initial[i], h[k], i + 1);
        pivot -= entry * entry;
        Vectors.add(column, -entry, initial[i], i + 1);
      }
      if (!(pivot > 1e-15 * h[k][k] && Double.isFinite(pivot))) {
        return false;
      }
      column[k] = 1;
      double scale = 1 / Math.sqrt(pivot);
      for (int i = 0; i <= k; i++) {
        column[i] *= scale;
      }
    }
    for (int i = 0; i < n; i++) {
      double squares = 0;
      for (int k = i; k < n; k++) {
        squares += initial[k][i] * initial[k][i];
      }
      rowLength[i] = Math.sqrt(squares);
    }
    return true;
  }

  void clear() {
    size = 0;
    for (int k = 0; k < n; k++) {
      System.arraycopy(initial[k], 0, j[k], 0, n);
    }
  }

  int size() {
    return size;
  }

  /** The size against which rounding in {@link #transform} is judged. */
  double scaleOf(double[] normal) {
    double total = 0;
    for (int i = 0; i < n; i++) {
      total += Math.abs(normal[i]) * rowLength[i];
    }
    return total;
  }

  /** Sets {@code d = J' v}. */
  void transform(double[] v, double[] d) {
    for (int k = 0; k < n; k++) {
      d[k] = Vectors.dot(j[k], v, n);
    }
  }

  /** The squared length of the part of a transformed normal that the set does not span. */
  double freeSquares(double[] d) {
    double total = 0;
    for (int k = size; k < n; k++) {
      total += d[k] * d[k];
    }
    return total;
  }

  /** Solves {@code R weights = d}: how the active normals make up a transformed vector. */
  void weights(double[] d, double[] weights) {
    System.arraycopy(d, 0, weights, 0, size);
    for (int k = size - 1; k >= 0; k--) {
      weights[k] /= r[k][k];
      Vectors.add(weights, -weights[k], r[k], k);
    }
  }

  /** Moves x along the active constraints by a multiple of a transformed vector. */
  void slide(double[] x, double length, double[] d) {
    for (int k = size; k < n; k++) {
      Vectors.add(x, length * d[k], j[k], n);
    }
  }

  /**
   * Solves {@code H dx - N du = -gradient} and {@code N' dx = shortfall}; adds dx to x and du to u.
   * Both right-hand sides are overwritten.
   */
  void correct(double[] gradient, double[] shortfall, double[] x, double[] u) {
    transform(gradient, work);
    slide(x, -1, work);
    for (int k = 0; k < size; k++) {
      shortfall[k] = (shortfall[k] - Vectors.dot(r[k], shortfall, k)) / r[k][k];
      Vectors.add(x, shortfall[k], j[k], n);
      work[k] += shortfall[k];
    }
    weights(work, gradient);
    Vectors.add(u, 1, gradient, size);
  }

  /** Appends an independent normal, given transformed; d is overwritten. */
  void add(double[] d) {
    for (int k = n - 1; k > size; k--) {
      if (d[k] != 0) {
        double length = Math.sqrt(d[k - 1] * d[k - 1] + d[k] * d[k]);
        if (length > 0) {
          rotateColumns(k - 1, d[k - 1] / length, d[k] / length);
          d[k - 1] = length;
        }
      }
    }
    System.arraycopy(d, 0, r[size], 0, size + 1);
    size++;
  }

  void drop(int position) {
    double[] spare = r[position];
    size--;
    System.arraycopy(r, position + 1, r, position, size - position);
    r[size] = spare;
    for (int k = position; k < size; k++) {
      double length = Math.sqrt(r[k][k] * r[k][k] + r[k][k + 1] * r[k][k + 1]);
      double cos = r[k][k] / length;
      double sin = r[k][k + 1] / length;
      for (int column = k; column < size; column++) {
        double above = r[column][k];
        r[column][k] = cos * above + sin * r[column][k + 1];
        r[column][k + 1] = cos * r[column][k + 1] - sin * above;
      }
      rotateColumns(k, cos, sin);
    }
  }

  private void rotateColumns(int k, double cos, double sin) {
    double[] first = j[k];
    double[] second = j[k + 1];
    for (int i = 0; i < n; i++) {
      double entry = first[i];
      first[i] = cos * entry + sin * second[i];
      second[i] = cos * second[i] - sin * entry;
    }
  }
}
