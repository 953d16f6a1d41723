package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The middle level as the paper has it, steps 1 to 4: conjugate gradients on the concave, piecewise
 * quadratic H(u) of (12), region by region.
 */
class Coordinator {
  /** How the maximisation ended. INEXACT leaves the coupling rows missed by more than rounding. */
  enum Ending {
    MAXIMUM,
    INEXACT,
    INCONSISTENT
  }

  /** Hears of each move once it is made. */
  @FunctionalInterface
  interface Listener {
    Listener NONE = (dual, number, move) -> {};

    void moved(Dual dual, int number, Move move);
  }

  final Dual dual;
  private int moves;

  /** What the next conjugate direction is built from; null when the gradient starts afresh. */
  private double @Nullable [] lastDirection;

  private double[] lastAscent = new double[0];
  private @Nullable Region region;

  /** Starts at the prices where the dual stands (step 1). */
  Coordinator(Dual dual) {
    this.dual = dual;
  }

  final Ending maximize(Listener listener) {
    if (!dual.solveBlocks()) { // step 2, on the block problems (10)
      return Ending.INCONSISTENT;
    }
    DualTermination termination = termination();
    for (Move last = Move.START; ; moves++) {
      dual.orient();
      listener.moved(dual, moves, last);
      Ending ending = isGoodEnough(last) ? Ending.MAXIMUM : termination.after(last);
      if (ending != null) {
        return ending;
      }
      last = move(last);
    }
  }

  Move move(Move last) {
    boolean regular = last.kind() != Move.Kind.TO_EDGE && dual.isRegular();
    if (last.kind() != (regular ? Move.Kind.INSIDE : Move.Kind.LINE_SEARCH)) {
      lastDirection = null;
      region = null;
    }
    double[] z = conjugateDirection();
    double room = dual.room(z);
    Move move =
        regular
            ? stepWithinRegion(z, room)
            : Move.search(dual, z, dual.lookAlong(z), 0); // step 3, or 4
    lastDirection = move.length() < room ? z : null;
    return move;
  }

  /**
   * Step 3: to the top of the quadratic (16) along z, or to the region's edge if that is nearer.
   */
  private Move stepWithinRegion(double[] z, double room) {
    double edge = dual.lookAlong(z).edge();
    region = region == null ? new Region(dual, 0) : region;
    double curvature = Math.max(0, Vectors.dot(z, region.times(z)));
    double beta = Math.min(room, Vectors.dot(dual.gradient, z) / curvature);
    return beta < edge
        ? Move.slide(dual, Move.Kind.INSIDE, beta, z)
        : Move.slide(dual, Move.Kind.TO_EDGE, Math.min(beta, edge), z);
  }

  /** The direction of Polak and Ribière among the prices that may move; a new set starts afresh. */
  private double[] conjugateDirection() {
    double[] ascent = Vectors.of(dual.u.length, dual::ascent); // (13)
    double[] before = lastAscent;
    lastAscent = ascent;
    if (lastDirection == null
        || IntStream.range(0, ascent.length).anyMatch(k -> dual.u[k] == 0 && ascent[k] != 0)) {
      return ascent;
    }
    double gain = Vectors.dot(ascent, ascent) - Vectors.dot(ascent, before);
    double[] z =
        Vectors.plus(ascent, Math.max(0, gain / Vectors.dot(before, before)), lastDirection);
    return Vectors.dot(z, ascent) > 0 ? z : ascent;
  }

  /** Every edge costs a move, and conjugate gradients may idle for several moves a price. */
  DualTermination termination() {
    int prices = dual.u.length;
    return new DualTermination(dual, 2000 + 100 * (prices + dual.answers.length), 10 * prices);
  }

  /** Whether to stop short of the maximum. */
  boolean isGoodEnough(Move last) {
    return false;
  }

  final int moves() {
    return moves;
  }
}
