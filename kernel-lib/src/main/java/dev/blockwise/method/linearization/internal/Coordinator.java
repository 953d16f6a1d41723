package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The middle level: maximises the concave, piecewise quadratic H(u) of (12), region by region.
 *
 * <p>As published, each move is one conjugate-gradient step, which stops at the edge of its region.
 * By default a move heads for the maximum of the region's whole quadratic, and if an edge is in the
 * way the line search follows at once: with thousands of blocks there are thousands of edges.
 */
final class Coordinator {
  /** How the maximisation ended. INEXACT leaves the coupling rows missed by more than rounding. */
  enum Ending {
    MAXIMUM,
    INEXACT,
    INCONSISTENT
  }

  /** The kinds of move. */
  enum Kind {
    START("start"),
    INSIDE("inside a region"),
    TO_EDGE("to the edge"),
    LINE_SEARCH("line search");

    final String words;

    Kind(String words) {
      this.words = words;
    }
  }

  /** Hears of each move once it is made. */
  @FunctionalInterface
  interface Listener {
    Listener NONE = (dual, number, kind, length) -> {};

    void moved(Dual dual, int number, Kind kind, double length);
  }

  private static final int MANY_BLOCKS = 200;
  private static final double LEAST_DAMPING = 1e-14;

  /** Moves in a row that neither raise H beyond rounding nor bring its gradient to a new low. */
  private static final int PATIENCE = 8;

  private final Dual dual;
  private final boolean published;
  private Kind kind = Kind.START;
  private double length;
  private boolean unbounded;
  private boolean onRidge;
  private int moves;
  private double damping = LEAST_DAMPING;

  /** What the next conjugate direction is built from; null when the gradient starts afresh. */
  private double @Nullable [] lastDirection;

  private double[] lastAscent = new double[0];
  private double lastSlope;
  private @Nullable Region region;

  Coordinator(Dual dual, boolean published) {
    this.dual = dual;
    this.published = published;
  }

  int moves() {
    return moves;
  }

  Ending maximize(Listener listener) {
    if (!dual.solveBlocks()) { // steps 1 and 2
      return Ending.INCONSISTENT;
    }
    int prices = dual.u.length;
    int most = published ? 2000 + 100 * (prices + dual.blocks.length) : 200 + prices / 2;
    double leastError = Double.POSITIVE_INFINITY;
    double lastValue = Double.NEGATIVE_INFINITY;
    for (int idle = 0; ; moves++) {
      dual.orient();
      listener.moved(dual, moves, kind, length);
      double error = dual.error();
      if (error <= 1 || onRidge || isGoodEnough()) {
        return Ending.MAXIMUM;
      }
      if (unbounded || dual.isAtCap() || Double.isNaN(error)) {
        return Ending.INCONSISTENT;
      }
      boolean gained =
          error < 0.9 * leastError || dual.value - lastValue > 1e-13 * Math.abs(dual.value);
      idle = gained ? 0 : idle + 1;
      leastError = Math.min(leastError, error);
      lastValue = Math.max(lastValue, dual.value);
      if (moves >= most || idle > PATIENCE + (published ? 10 * prices : 0)) {
        return dual.isNearlyMaximal() ? Ending.MAXIMUM : Ending.INEXACT;
      }
      if (published) {
        conjugateGradientStep();
      } else {
        wholeRegionStep();
      }
    }
  }

  /** With many blocks the last digits of u cost dearly, and a long step has no use for them. */
  private boolean isGoodEnough() {
    return !published
        && kind == Kind.LINE_SEARCH
        && dual.blocks.length >= MANY_BLOCKS
        && dual.sufficesForDescent();
  }

  private void conjugateGradientStep() {
    boolean regular = kind != Kind.TO_EDGE && dual.isRegular();
    if (kind != (regular ? Kind.INSIDE : Kind.LINE_SEARCH)) {
      lastDirection = null;
      region = null;
    }
    double[] z = conjugateDirection();
    double room = dual.room(z);
    Dual.Ray ray = dual.lookAlong(z);
    if (regular) { // step 3
      region = region == null ? new Region(dual, 0) : region;
      double curvature = Math.max(0, Vectors.dot(z, region.times(z))); // (16)
      double best = Math.min(room, Vectors.dot(dual.gradient, z) / curvature);
      slide(best < ray.edge() ? Kind.INSIDE : Kind.TO_EDGE, Math.min(best, ray.edge()), z);
    } else { // step 4
      search(z, ray, 0);
    }
    lastDirection = length < room ? z : null;
  }

  /** The direction of Polak and Ribière among the prices that may move; a new set starts afresh. */
  private double[] conjugateDirection() {
    double[] ascent = IntStream.range(0, dual.u.length).mapToDouble(dual::ascent).toArray();
    double[] z = ascent.clone();
    double[] before = lastAscent;
    lastAscent = ascent;
    if (lastDirection == null
        || IntStream.range(0, z.length).anyMatch(k -> dual.u[k] == 0 && ascent[k] != 0)) {
      return z;
    }
    double gain = Vectors.dot(ascent, ascent) - Vectors.dot(ascent, before);
    Vectors.add(z, Math.max(0, gain / Vectors.dot(before, before)), lastDirection);
    return Vectors.dot(z, ascent) > 0 ? z : ascent;
  }

  private void wholeRegionStep() {
    double[] down = dual.least.clone();
    double[] up = dual.most.clone();
    Vectors.add(down, -1, dual.u);
    Vectors.add(up, -1, dual.u);
    double[] z = BoxQuadratic.maximize(new Region(dual, damping), dual.gradient, down, up, 10);
    double slope = Vectors.dot(dual.gradient, z);
    if (!(slope > 0)) {
      damping = Math.min(1, 1e3 * damping);
      slide(Kind.INSIDE, 0, new double[z.length]);
      return;
    }
    z = conjugated(z, slope);
    Dual.Ray ray = dual.lookAlong(z);
    double room = dual.room(z);
    double best = Math.min(room, Vectors.dot(dual.gradient, z) / ray.curvature());
    onRidge = (best > 2 || best > ray.edge()) && dual.isNearlyMaximal();
    if (onRidge || best <= ray.edge()) {
      slide(Kind.INSIDE, onRidge ? 0 : best, z);
    } else {
      search(z, ray, 0.1);
    }
    lastDirection = kind == Kind.INSIDE && length < room ? z : null;
    // Where H is flat in some directions, damping keeps them from crowding out the others.
    double factor = kind == Kind.INSIDE ? 1e-3 : 0.1 / Math.max(length, 1e-14);
    damping = Vectors.clamp(damping * factor, LEAST_DAMPING, 1);
  }

  /** Damping spoils the aim where M is nearly singular; conjugacy within the region repairs it. */
  private double[] conjugated(double[] z, double slope) {
    double[] conjugate = z.clone();
    if (lastDirection != null) {
      Vectors.add(
          conjugate, Math.max(0, (slope - Vectors.dot(z, lastAscent)) / lastSlope), lastDirection);
    }
    lastAscent = dual.gradient.clone();
    lastSlope = slope;
    return Vectors.dot(dual.gradient, conjugate) > 0 && dual.room(conjugate) >= 0.5 ? conjugate : z;
  }

  private void slide(Kind made, double distance, double[] z) {
    kind = made;
    length = distance;
    unbounded = !Double.isFinite(distance);
    if (!unbounded) {
      dual.slide(distance, z);
    }
  }

  private void search(double[] z, Dual.Ray ray, double slopeLeft) {
    kind = Kind.LINE_SEARCH;
    length = new LineSearch(dual, z, slopeLeft).maximize(ray);
    unbounded = !Double.isFinite(length);
  }
}
