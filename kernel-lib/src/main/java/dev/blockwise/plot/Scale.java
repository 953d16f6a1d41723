package dev.blockwise.plot;

import dev.blockwise.plot.internal.Numbers;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One axis. Its ends are positions: values on a linear axis, their decimal logarithms on a log one.
 */
record Scale(double low, double high, boolean log) {
  /** A labelled place on an axis. */
  record Tick(double value, String label) {}

  /** Differences of values up to this size do not overflow. */
  private static final double LARGEST = 1e307;

  private static final double MARGIN = 0.04;

  /** Where a value lies; NaN if the axis cannot show it. */
  static double position(double value, boolean log) {
    if (!Double.isFinite(value) || (log && value <= 0)) {
      return Double.NaN;
    }
    return log ? Math.log10(value) : Math.max(-LARGEST, Math.min(LARGEST, value));
  }

  /** Collects what an axis has to cover. */
  static final class Extent {
    private final boolean log;
    private double low = Double.POSITIVE_INFINITY;
    private double high = Double.NEGATIVE_INFINITY;

    Extent(boolean log) {
      this.log = log;
    }

    void include(double value) {
      double position = position(value, log);
      if (!Double.isNaN(position)) {
        low = Math.min(low, position);
        high = Math.max(high, position);
      }
    }

    /** An axis with a margin round the data, except at an end that is given. */
    Scale scale(@Nullable Double from, @Nullable Double to) {
      double first = from == null ? Double.NaN : position(from, log);
      double last = to == null ? Double.NaN : position(to, log);
      double margin = MARGIN * (high - low);
      boolean empty = low > high;
      double a = !Double.isNaN(first) ? first : empty ? 0 : low - margin;
      double b = !Double.isNaN(last) ? last : empty ? a + 1 : high + margin;
      double size = Math.max(Math.abs(a), Math.abs(b));
      if (b - a > Math.max(1e-12 * size, log ? 1e-12 : 1e-300)) {
        return new Scale(a, b, log);
      }
      double half =
          log || size < 1e-299 ? 1 : Math.max(0.1 * size, size == Math.rint(size) ? 1 : 0);
      double middle = Double.isNaN(last) ? a : b;
      return new Scale(middle - half, middle + half, log);
    }
  }

  double span() {
    return high - low;
  }

  /** 0 at the low end and 1 at the high end; NaN if the axis cannot show the value. */
  double fraction(double value) {
    return Math.max(-1e9, Math.min(1e9, (position(value, log) - low) / span()));
  }

  /** About this many round values; only whole ones if the data are counts. */
  List<Tick> ticks(int wanted, boolean whole) {
    if (!log) {
      return linearTicks(low, high, wanted, whole);
    }
    if (span() < 0.8) {
      double top = Math.min(LARGEST, Math.pow(10, high));
      return linearTicks(Math.min(top, Math.pow(10, low)), top, wanted, whole);
    }
    List<Tick> ticks = new ArrayList<>();
    int stride = (int) Math.max(1, roundStep(span() / (wanted + 2)).doubleValue());
    int[] multiples = span() < 2.5 ? new int[] {1, 2, 5} : new int[] {1};
    for (int power = Math.floorDiv((int) low - 1, stride) * stride;
        power <= high;
        power += stride) {
      for (int multiple : multiples) {
        double value = Double.parseDouble(multiple + "e" + power);
        double at = fraction(value);
        if (at >= -1e-9 && at <= 1 + 1e-9) {
          boolean plain = low > -4 && high < 6;
          String label = plain || value == 1 ? Numbers.format(value) : multiple + "e" + power;
          ticks.add(new Tick(value, label));
        }
      }
    }
    return ticks;
  }

  private static List<Tick> linearTicks(double from, double to, int wanted, boolean whole) {
    List<Tick> ticks = new ArrayList<>();
    if (!(to - from > 1e-305)) {
      return ticks;
    }
    BigDecimal step = roundStep((to - from) / (wanted + 1));
    if (whole && to - from >= 1) {
      step = step.max(BigDecimal.ONE);
    }
    long last = (long) Math.floor(to / step.doubleValue() + 1e-9);
    for (long k = (long) Math.ceil(from / step.doubleValue() - 1e-9); k <= last; k++) {
      double value = step.multiply(BigDecimal.valueOf(k)).doubleValue();
      ticks.add(new Tick(value, Numbers.format(value, 15)));
    }
    return ticks;
  }

  /** The least of 1, 2 and 5 times a power of ten that is not below the given step. */
  private static BigDecimal roundStep(double step) {
    int power = (int) Math.floor(Math.log10(step));
    double leading = step / Math.pow(10, power);
    int round = leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10;
    return BigDecimal.valueOf(round).scaleByPowerOfTen(power);
  }
}
