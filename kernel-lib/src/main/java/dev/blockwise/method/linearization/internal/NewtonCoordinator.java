package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The default's middle level. A move heads for the maximum of the region's whole quadratic, and if
 * an edge is in the way the line search follows at once: thousands of blocks make thousands of
 * edges.
 */
final class NewtonCoordinator extends Coordinator {
  /** Damping keeps the flat directions of H from crowding out the others. The least is rounding. */
  private static final double LEAST_DAMPING = 1e-14;

  /** The damping falls by this factor after a move within a region, and rises by it after none. */
  private static final double DAMPING_STEP = 1e3;

  /** A line search ends with this share of the slope left, since the next move aims afresh. */
  private static final double SLOPE_LEFT = 0.1;

  /** Later moves look for the edge, since conjugacy needs to know that they stayed in a region. */
  private static final int FIRST_MOVES = 2;

  private double damping = LEAST_DAMPING;
  private boolean onRidge;
  private double @Nullable [] lastAim;
  private double[] lastGradient = new double[0];
  private double lastSlope;

  NewtonCoordinator(Dual dual) {
    super(dual);
  }

  @Override
  Move move(Move last) {
    double[] down = Vectors.plus(dual.least, -1, dual.u);
    double[] up = Vectors.plus(dual.most, -1, dual.u);
    var region = new Region(dual, damping);
    double[] aim = BoxQuadratic.maximize(region, dual.gradient, down, up, 10);
    double slope = Vectors.dot(dual.gradient, aim);
    if (!(slope > 0)) {
      damping = Math.min(1, DAMPING_STEP * damping);
      return Move.slide(dual, Move.Kind.INSIDE, 0, new double[aim.length]);
    }
    double[] z = conjugated(aim, slope);
    Dual.Ray ray =
        expectsAnEdge() ? Dual.Ray.ofUnknownReach(region.curvature(z)) : dual.lookAlong(z);
    double room = dual.room(z);
    double best = Math.min(room, Vectors.dot(dual.gradient, z) / ray.curvature());
    onRidge = (best > 2 || best > ray.edge()) && dual.isNearlyMaximal();
    boolean inside = onRidge || best <= ray.edge();
    Move move =
        inside
            ? Move.slide(dual, Move.Kind.INSIDE, onRidge ? 0 : best, z)
            : Move.search(dual, z, ray, SLOPE_LEFT);
    lastAim = inside && move.length() < room ? z : null;
    double factor = inside ? 1 / DAMPING_STEP : SLOPE_LEFT / Math.max(move.length(), LEAST_DAMPING);
    damping = Vectors.clamp(damping * factor, LEAST_DAMPING, 1);
    return move;
  }

  /** Among many blocks the first moves nearly always cross an edge, so nobody asks where it is. */
  private boolean expectsAnEdge() {
    return dual.context.layout.hasManyBlocks() && moves() < FIRST_MOVES && !dual.isNearlyMaximal();
  }

  /** Damping spoils the aim where M is nearly singular; conjugacy within the region repairs it. */
  private double[] conjugated(double[] z, double slope) {
    double[] conjugate =
        lastAim == null
            ? z
            : Vectors.plus(
                z, Math.max(0, (slope - Vectors.dot(z, lastGradient)) / lastSlope), lastAim);
    lastGradient = dual.gradient.clone();
    lastSlope = slope;
    return Vectors.dot(dual.gradient, conjugate) > 0 && dual.room(conjugate) >= 0.5 ? conjugate : z;
  }

  /** A few moves are usual, so hundreds mean that rounding is in the way. */
  @Override
  DualTermination termination() {
    return new DualTermination(dual, 200 + dual.u.length / 2, 0);
  }

  /** Among many blocks, the last digits of u cost more than a long step gains from them. */
  @Override
  boolean isGoodEnough(Move last) {
    return onRidge
        || (last.kind() == Move.Kind.LINE_SEARCH
            && dual.context.layout.hasManyBlocks()
            && dual.sufficesForDescent());
  }
}
