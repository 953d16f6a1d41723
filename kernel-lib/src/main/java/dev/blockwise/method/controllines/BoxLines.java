package dev.blockwise.method.controllines;

import java.util.List;

/** The direct search, in which the coordinates are the point itself. */
record BoxLines(List<Axis> axes, Sampler sampler) implements Lines {
  @Override
  public Trial at(double[] control) {
    return sampler.at(control.clone());
  }

  @Override
  public double[] through(double[] x) {
    return x.clone();
  }
}
