package dev.blockwise.method.linearization.internal;

/** The few operations on vectors that all levels use. */
final class Vectors {
  private Vectors() {}

  static double dot(double[] a, double[] b) {
    return dot(a, b, a.length);
  }

  static double dot(double[] a, double[] b, int length) {
    double total = 0;
    for (int i = 0; i < length; i++) {
      total += a[i] * b[i];
    }
    return total;
  }

  static void add(double[] target, double factor, double[] v) {
    add(target, factor, v, v.length);
  }

  static void add(double[] target, double factor, double[] v, int length) {
    if (factor != 0) {
      for (int i = 0; i < length; i++) {
        target[i] += factor * v[i];
      }
    }
  }

  static void multiply(double[] target, double factor) {
    for (int i = 0; i < target.length; i++) {
      target[i] *= factor;
    }
  }

  static double norm(double[] v) {
    return Math.sqrt(dot(v, v));
  }

  static double largest(double[] v) {
    double most = 0;
    for (double entry : v) {
      most = Math.max(most, Math.abs(entry));
    }
    return most;
  }

  static double absoluteSum(double[] v) {
    double total = 0;
    for (double entry : v) {
      total += Math.abs(entry);
    }
    return total;
  }

  /** The largest difference, each relative to the scale of its variable. */
  static double distance(double[] x, double[] centre) {
    double farthest = 0;
    for (int j = 0; j < x.length; j++) {
      farthest = Math.max(farthest, Math.abs(x[j] - centre[j]) / scale(centre[j]));
    }
    return farthest;
  }

  static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
  }

  /** What counts as a large change in a variable that has this value. */
  static double scale(double value) {
    double size = Math.abs(value);
    return size > 1 ? size : 1;
  }
}
