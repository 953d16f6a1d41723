package dev.blockwise.method.controllines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The lines of Table 3: rays (6) from the origin through the points of the control plane (5), on
 * which the coordinates add up to N. The last coordinate is what the others leave.
 */
final class Rays implements Lines {
  private final Surface surface;
  private final Lines heldOnGrid;
  private final int[] moving;
  private final int total;

  /** Once a ray's stepped variables are rounded, {@code heldOnGrid} carries the rest outwards. */
  Rays(Surface surface, Lines heldOnGrid, int total) {
    this.surface = surface;
    this.heldOnGrid = heldOnGrid;
    this.total = total;
    moving =
        IntStream.range(0, surface.region().axes().size())
            .filter(surface.region()::moves)
            .toArray();
  }

  int total() {
    return total;
  }

  Rays withTotal(int other) {
    return new Rays(surface, heldOnGrid, other);
  }

  @Override
  public List<Axis> axes() {
    return Arrays.stream(moving, 0, Math.max(0, moving.length - 1))
        .mapToObj(j -> Axis.between("u_" + surface.region().axis(j).name(), 0, total, 1))
        .toList();
  }

  /** Whether no coordinate is negative, the last included. */
  boolean isOnPlane(double[] control) {
    return Arrays.stream(control).allMatch(u -> u >= 0) && Arrays.stream(control).sum() <= total;
  }

  @Override
  public Trial at(double[] control) {
    double[] origin = surface.region().corner();
    if (moving.length == 0 || !isOnPlane(control)) {
      return moving.length == 0 ? surface.sampler().at(origin) : surface.sampler().missed(origin);
    }
    double[] direction = new double[origin.length];
    for (int k = 0; k < moving.length; k++) {
      direction[moving[k]] = k < control.length ? control[k] : total - Arrays.stream(control).sum();
    }
    if (Arrays.stream(moving).noneMatch(j -> surface.region().axis(j).isStepped())) {
      return surface.meet(origin, direction, surface.sampler()::at);
    }
    return surface.meet(
        origin, direction, x -> surface.rounded(x, y -> heldOnGrid.at(heldOnGrid.through(y))));
  }

  /** The whole point of the plane whose ray passes nearest. */
  @Override
  public double[] through(double[] x) {
    double[] origin = surface.region().corner();
    double[] parts =
        Arrays.stream(moving).mapToDouble(j -> Math.max(0, x[j] - origin[j])).toArray();
    return whole(parts);
  }

  /** A point drawn evenly from the plane. */
  double[] random(SplittableRandom random) {
    return whole(random.doubles(moving.length).map(p -> -Math.log1p(-p)).toArray());
  }

  /** Rounding the running sums, not the parts, keeps the total. */
  private double[] whole(double[] parts) {
    double sum = Math.max(Double.MIN_NORMAL, Arrays.stream(parts).sum());
    double[] control = new double[Math.max(0, parts.length - 1)];
    double running = 0;
    double used = 0;
    for (int k = 0; k < control.length; k++) {
      running += parts[k];
      control[k] = Math.rint(running / sum * total) - used;
      used += control[k];
    }
    return control;
  }

  /**
   * The paper's ring: each coordinate in turn gains R, and every other loses R / (n - 1). A
   * neighbour with a negative coordinate is left out.
   */
  List<double[]> ring(double[] centre, double radius) {
    List<double[]> ring = new ArrayList<>();
    for (int gainer = 0; gainer <= centre.length && centre.length > 0; gainer++) {
      double[] neighbour = centre.clone();
      for (int k = 0; k < centre.length; k++) {
        neighbour[k] += k == gainer ? radius : -radius / centre.length;
      }
      if (isOnPlane(neighbour)) {
        ring.add(neighbour);
      }
    }
    return ring;
  }
}
