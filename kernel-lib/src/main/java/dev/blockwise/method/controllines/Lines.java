package dev.blockwise.method.controllines;

import java.util.List;

/** A family of control lines: a few coordinates choose a line, and the line gives one point. */
interface Lines {
  List<Axis> axes();

  Trial at(double[] control);

  /** The coordinates of the line through a point. */
  double[] through(double[] x);
}
