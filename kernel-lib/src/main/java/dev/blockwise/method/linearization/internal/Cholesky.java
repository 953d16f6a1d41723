package dev.blockwise.method.linearization.internal;

/** The factor L of a part of a semidefinite matrix, with the two triangular solves apart. */
final class Cholesky {
  private static final double LEAST_PIVOT = 1e-14;

  /** The entries below the diagonal. */
  private final double[][] rows;

  /** One over each diagonal entry, since a product costs far less than a quotient. */
  private final double[] inverse;

  /** The first entry of each row that is not zero; banded matrices stay cheap. */
  private final int[] start;

  private int size;

  Cholesky(int capacity) {
    rows = new double[capacity][];
    for (int i = 0; i < capacity; i++) {
      rows[i] = new double[i];
    }
    inverse = new double[capacity];
    start = new int[capacity];
  }

  /**
   * Factors the rows and columns with the first {@code count} indices, lifting lost pivots. Returns
   * the least pivot as a share of its diagonal entry.
   */
  double factor(double[][] matrix, int[] indices, int count) {
    size = count;
    double least = 1;
    for (int i = 0; i < count; i++) {
      double[] source = matrix[indices[i]];
      double[] row = rows[i];
      int from = 0;
      while (from < i && source[indices[from]] == 0) {
        row[from++] = 0;
      }
      start[i] = from;
      double diagonal = source[indices[i]];
      double pivot = diagonal;
      for (int k = from; k < i; k++) {
        double entry = source[indices[k]];
        double[] other = rows[k];
        for (int j = Math.max(from, start[k]); j < k; j++) {
          entry -= row[j] * other[j];
        }
        row[k] = entry * inverse[k];
        pivot -= row[k] * row[k];
      }
      pivot = pivot < LEAST_PIVOT * diagonal ? LEAST_PIVOT * diagonal : pivot;
      inverse[i] = 1 / Math.sqrt(pivot);
      least = Math.min(least, pivot / diagonal);
    }
    return least;
  }

  /** Replaces v by {@code L^-1 v}. */
  void forward(double[] v) {
    for (int i = 0; i < size; i++) {
      double[] row = rows[i];
      double entry = v[i];
      for (int j = start[i]; j < i; j++) {
        entry -= row[j] * v[j];
      }
      v[i] = entry * inverse[i];
    }
  }

  /** Replaces v by {@code L'^-1 v}. */
  void backward(double[] v) {
    for (int i = size - 1; i >= 0; i--) {
      double[] row = rows[i];
      double solved = v[i] * inverse[i];
      v[i] = solved;
      for (int j = start[i]; j < i; j++) {
        v[j] -= row[j] * solved;
      }
    }
  }
}
