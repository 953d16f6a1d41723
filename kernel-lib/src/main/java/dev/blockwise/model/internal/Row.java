package dev.blockwise.model.internal;

/**
 * A constraint {@code lower <= body(x) <= upper}; the body has no constant, and one side may be
 * infinite.
 *
 * <p>Its multiplier y enters the Lagrangian of the minimised objective as {@code + y * body(x)}: y
 * is positive at the upper side and negative at the lower. That y is the constraint's price.
 */
public record Row(double lower, Sum body, double upper) {
  public boolean isEquality() {
    return lower == upper;
  }

  /** How far a value of the body lies outside; negative inside, and infinite if it is NaN. */
  public double excess(double value) {
    return excess(lower, value, upper);
  }

  static double excess(double lower, double value, double upper) {
    return Double.isFinite(value)
        ? Math.max(lower - value, value - upper)
        : Double.POSITIVE_INFINITY;
  }
}
