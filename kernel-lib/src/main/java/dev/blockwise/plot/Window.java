package dev.blockwise.plot;

import dev.blockwise.plot.internal.Numbers;

/** The rectangle over which a function of two variables is sampled. */
record Window(double xFrom, double xTo, double yFrom, double yTo) {
  Window {
    requireRange("x", xFrom, xTo);
    requireRange("y", yFrom, yTo);
  }

  static void requireRange(String axis, double from, double to) {
    if (!(from < to) || !Double.isFinite(to - from)) {
      throw new IllegalArgumentException(
          "The %s range is %s to %s. Give two finite numbers, the smaller first."
              .formatted(axis, Numbers.format(from), Numbers.format(to)));
    }
  }

  double x(double fraction) {
    return xFrom + fraction * (xTo - xFrom);
  }

  double y(double fraction) {
    return yFrom + fraction * (yTo - yFrom);
  }

  void cover(Scale.Extent x, Scale.Extent y) {
    x.include(xFrom);
    x.include(xTo);
    y.include(yFrom);
    y.include(yTo);
  }
}
