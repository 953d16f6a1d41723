package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Maximises H along a line that crosses regions (step 4). The slope is piecewise linear and falls,
 * so each trial rules out its whole region, and the one in the right region ends the search
 * exactly.
 *
 * <p>Among many blocks a region is tiny and H is nearly smooth, so the first trials follow secants
 * of the slope. That spares a pass over the blocks for each.
 */
final class LineSearch {
  private static final int MOST_TRIALS = 100;

  /** An interval this narrow beside its ends cannot be divided further. */
  private static final double ROUNDING = 1e-14;

  /** One trial shortens the step to no less than this share, even while the lower end is 0. */
  private static final double DEEPEST_CUT = 1e-3;

  /** If so many secants have not found the top, H has a sharp bend, which only its edges locate. */
  private static final int SECANT_TRIALS = 3;

  private final Dual dual;
  private final double[] z;
  private final double[] back;
  private final double[] origin;
  private final double room;
  private final double firstValue;
  private final double firstSlope;
  private final double smallSlope;
  private final int secantTrials;
  private double low;
  private double high = Double.POSITIVE_INFINITY;

  /** The latest trials on either side of the maximum. */
  private Trial below;

  private @Nullable Trial above;

  private record Trial(double at, double slope) {}

  /**
   * Starts where the prices stand.
   *
   * @param slopeLeft the share of the first slope at which to stop; zero for an exact search
   */
  LineSearch(Dual dual, double[] z, double slopeLeft) {
    this.dual = dual;
    this.z = z;
    back = z.clone();
    Vectors.multiply(back, -1);
    origin = dual.u.clone();
    room = dual.room(z);
    firstValue = dual.value;
    firstSlope = Vectors.dot(dual.gradient, z);
    smallSlope = slopeLeft * firstSlope;
    secantTrials = slopeLeft > 0 && dual.context.layout.hasManyBlocks() ? SECANT_TRIALS : 0;
    below = new Trial(0, firstSlope);
  }

  /** Leaves the prices at the maximum and returns the step; infinite if there is no maximum. */
  double maximize(Dual.Ray firstRay) {
    Dual.Ray ray = firstRay;
    double at = 0;
    double slope = firstSlope;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
      double distance = Math.min(Math.abs(slope) / ray.curvature(), slope > 0 ? room - at : at);
      if (distance <= ray.edge()) {
        if (Double.isFinite(distance)) {
          dual.slide(distance, slope > 0 ? z : back);
        }
        return at + Math.copySign(distance, slope);
      }
      if (slope > 0) {
        low = at + ray.edge();
      } else {
        high = at - ray.edge();
      }
      at = next(at + Math.copySign(distance, slope), trial);
      if (!dual.solveBlocks(origin, at, z)) {
        return Double.POSITIVE_INFINITY;
      }
      slope = Vectors.dot(dual.gradient, z);
      boolean gained = slope >= 0 || dual.value > firstValue;
      if ((Math.abs(slope) <= smallSlope && gained) || low >= high * (1 - ROUNDING)) {
        break;
      }
      ray =
          trial < secantTrials
              ? secant(new Trial(at, slope))
              : dual.lookAlong(slope > 0 ? z : back);
    }
    return at;
  }

  /**
   * The mean curvature between a trial and the latest on the other side, or else the one before.
   */
  private Dual.Ray secant(Trial latest) {
    Trial other = latest.slope > 0 && above != null ? above : below;
    below = latest.slope > 0 ? latest : below;
    above = latest.slope > 0 ? above : latest;
    double curvature = (other.slope - latest.slope) / (latest.at - other.at);
    return Dual.Ray.ofUnknownReach(curvature);
  }

  private double next(double newton, int trial) {
    if (Double.isInfinite(high)) {
      return Math.min(newton, 10 * Math.max(low, 1));
    }
    if (low < newton && newton < high && (trial % 3 != 2 || trial < secantTrials)) {
      return newton;
    }
    return high > 100 * low
        ? Math.max(Math.sqrt(low * high), DEEPEST_CUT * high)
        : (low + high) / 2;
  }
}
