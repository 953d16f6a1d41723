package dev.blockwise.method.internal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on plain arrays. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    double total = 0;
    for (int i = 0; i < a.length; i++) {
      total += a[i] * b[i];
    }
    return total;
  }

  public static double length(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** The largest absolute entry. */
  public static double largest(double[] a) {
    double largest = 0;
    for (double entry : a) {
      largest = Math.max(largest, Math.abs(entry));
    }
    return largest;
  }

  /** A new array {@code a + factor * b}. */
  public static double[] plus(double[] a, double factor, double[] b) {
    return of(a.length, i -> a[i] + factor * b[i]);
  }

  /** Adds {@code factor * b} to a. */
  public static void add(double[] a, double factor, double[] b) {
    for (int i = 0; i < a.length; i++) {
      a[i] += factor * b[i];
    }
  }

  public static double[] of(int length, IntToDoubleFunction entry) {
    double[] vector = new double[length];
    Arrays.setAll(vector, entry);
    return vector;
  }

  public static double clamp(double lower, double value, double upper) {
    return Math.max(lower, Math.min(upper, value));
  }
}
