package dev.blockwise.method.controllines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Lines on which some variables are held at given values while the others rise from their lower
 * bounds. With one rising variable these are the lines of Table 1. With several, further
 * coordinates from 0 to 1 aim the line: each is one variable's share of what the earlier ones left.
 */
final class HeldLines implements Lines {
  private final Surface surface;
  private final Region region;
  private final int[] held;
  private final int[] rising;
  private final List<Axis> axes = new ArrayList<>();

  HeldLines(Surface surface, IntPredicate rises) {
    this.surface = surface;
    region = surface.region();
    int n = region.axes().size();
    held = IntStream.range(0, n).filter(rises.negate()).toArray();
    rising = IntStream.range(0, n).filter(rises).toArray();
    Arrays.stream(held).mapToObj(region::axis).forEach(axes::add);
    for (int k = 0; k < rising.length - 1; k++) {
      axes.add(Axis.between("share of " + region.axis(rising[k]).name(), 0, 1, 0));
    }
  }

  @Override
  public List<Axis> axes() {
    return axes;
  }

  @Override
  public Trial at(double[] control) {
    double[] base = region.corner();
    for (int k = 0; k < held.length; k++) {
      base[held[k]] = control[k];
    }
    if (rising.length == 0) {
      return surface.sampler().at(base);
    }
    double[] direction = new double[base.length];
    double left = 1;
    for (int k = 0; k < rising.length; k++) {
      double share = k < rising.length - 1 ? left * control[held.length + k] : left;
      direction[rising[k]] = share * unit(rising[k]);
      left -= share;
    }
    return surface.meet(base, direction, x -> surface.rounded(x, surface.sampler()::at));
  }

  /** Directions are in units of the ranges, so that scaling a variable changes nothing. */
  private double unit(int j) {
    return region.moves(j) ? region.axis(j).width() : 1;
  }

  @Override
  public double[] through(double[] x) {
    double[] control = new double[axes.size()];
    for (int k = 0; k < held.length; k++) {
      control[k] = axes.get(k).nearest(x[held[k]]);
    }
    double[] corner = region.corner();
    double rest = 0;
    for (int k = rising.length - 1; k >= 0; k--) {
      double part = Math.max(0, x[rising[k]] - corner[rising[k]]) / unit(rising[k]);
      rest += part;
      if (k < rising.length - 1) {
        control[held.length + k] = rest > 0 ? part / rest : 0.5;
      }
    }
    return control;
  }
}
