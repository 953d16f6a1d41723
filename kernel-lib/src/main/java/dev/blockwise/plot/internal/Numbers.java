package dev.blockwise.plot.internal;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as people read them, the same in every locale. */
public final class Numbers {
  private static final int USUAL_DIGITS = 7;

  private Numbers() {}

  /** Seven significant digits, without trailing zeros. */
  public static String format(double value) {
    return format(value, USUAL_DIGITS);
  }

  /** At most this many significant digits; very small and very large values get an exponent. */
  public static String format(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    if (value == 0) {
      return "0";
    }
    double size = Math.abs(value);
    boolean plain = size >= 1e-4 && size < 1e12;
    // The whole part of a plain number is never rounded away.
    int kept = plain ? Math.max(digits, (int) Math.log10(size) + 1) : digits;
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(kept)).stripTrailingZeros();
    if (plain) {
      return rounded.toPlainString();
    }
    int exponent = rounded.precision() - rounded.scale() - 1;
    return rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** A count with its noun: "1 block", "3 blocks". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
