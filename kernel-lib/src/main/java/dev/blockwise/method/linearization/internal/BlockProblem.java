package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.QuadraticProgram;
import dev.blockwise.numeric.Vectors;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The bottom level: one block's quadratic program (10) at given prices u.
 *
 * <pre>
 * minimise (c + B'u)'p + p'Dp / 2  subject to  low <= (p, A p) <= high
 * </pre>
 *
 * <p>{@link Subproblem} writes the data into the arrays, and the results go to a {@link
 * BlockAnswer}.
 */
final class BlockProblem {
  /** A way to solve the program at the priced costs; false if its constraints have no solution. */
  @FunctionalInterface
  interface Minimizer {
    boolean minimize(BlockProblem block, Runnable checkpoint);
  }

  /** How far rounding may carry a constraint or a multiplier past the edge of a region. */
  private static final double EDGE_NOISE = 1e-14;

  /** A slack or a multiplier below this share of its terms is zero, in the test of regularity. */
  private static final double TIGHT = 1e-10;

  /** A block this small is solved in microseconds, of which reading the clock would be a part. */
  static final int FEW_CONSTRAINTS = 30;

  final int size;
  final double[][] matrix;
  final double[] cost;
  final double[][] rows;

  /** The sides of the bounds, and then of the rows. */
  final double[] low;

  final double[] high;

  /** The rows of B, as many as the answer has prices, and perhaps spare ones. */
  double[][] uses = new double[0][];

  BlockAnswer answer;
  final Face face;

  private final Minimizer minimizer;

  /** For a problem in which blocks take turns, so that the general method has no warm start. */
  private final @Nullable PrimalDualActiveSet shortcut;

  private @Nullable QuadraticProgram general;
  private final double[] pricedCost;
  private final double[] costChange;
  private final double[] noSideChange;
  private final double[] stepChange;
  private final double[] multiplierChange;
  private boolean programIsStale = true;
  private boolean faceIsStale = true;
  private boolean knowsDirection;

  /** Makes room for a block of this answer's shape. */
  BlockProblem(BlockAnswer answer, Minimizer minimizer, boolean shared) {
    this.answer = answer;
    this.minimizer = minimizer;
    size = answer.step.length;
    int rowCount = answer.rowCount();
    matrix = new double[size][size];
    cost = new double[size];
    rows = new double[rowCount][size];
    low = new double[size + rowCount];
    high = new double[low.length];
    face = new Face(size, rowCount);
    pricedCost = new double[size];
    costChange = new double[size];
    noSideChange = new double[rowCount];
    stepChange = new double[size];
    multiplierChange = new double[low.length];
    shortcut = shared ? new PrimalDualActiveSet(this) : null;
  }

  /** Has the writer fill in a block's data. The next solve starts from the block's last answer. */
  void load(BlockAnswer last, ObjIntConsumer<BlockProblem> writer, int block) {
    answer = last;
    if (uses.length < last.prices.length) {
      uses = new double[last.prices.length][size];
    }
    writer.accept(this, block);
    programIsStale = true;
    faceIsStale = true;
    knowsDirection = false;
  }

  /** The program for the general method, which a problem with a shortcut seldom needs. */
  private QuadraticProgram program() {
    general = general != null ? general : new QuadraticProgram(size);
    if (programIsStale) {
      copyTo(shortcut != null ? general.coldStart() : general);
      programIsStale = false;
    }
    return general;
  }

  private void copyTo(QuadraticProgram program) {
    program.hessian(matrix).bounds(low, high);
    for (int i = 0; i < rows.length; i++) {
      if (i < program.rowCount()) {
        program.row(i, low[size + i], rows[i], high[size + i]);
      } else {
        program.addRow(low[size + i], rows[i], high[size + i]);
      }
    }
  }

  /** Solves at the prices; false if the block's own constraints contradict each other. */
  boolean solve(double[] u, Runnable checkpoint) {
    price(u);
    if (!minimizer.minimize(this, checkpoint)) {
      return false;
    }
    answer.value = Vectors.dot(pricedCost, answer.step) + measureCurvature() / 2;
    measureUse();
    return true;
  }

  private void price(double[] u) {
    System.arraycopy(cost, 0, pricedCost, 0, size);
    addPriced(u, pricedCost);
  }

  /** Done while the block is in the processor's cache, so that adding up the blocks is quick. */
  private void measureUse() {
    for (int k = 0; k < answer.prices.length; k++) {
      double used = 0;
      double terms = 0;
      for (int j = 0; j < size; j++) {
        double term = uses[k][j] * answer.step[j];
        used += term;
        terms += Math.abs(term);
      }
      answer.usage[2 * k] = used;
      answer.usage[2 * k + 1] = terms;
    }
  }

  /** The paper's way (step 2), and the active-set method where rounding defeats it. */
  boolean byConjugateGradients(Runnable checkpoint) {
    faceIsStale = true;
    return new BlockDual(this, checkpoint).solve(pricedCost) || byActiveSet(checkpoint);
  }

  boolean byActiveSet(Runnable checkpoint) {
    if (shortcut != null && shortcut.solve(pricedCost)) {
      return true;
    }
    QuadraticProgram program = program();
    Runnable watch = low.length > FEW_CONSTRAINTS ? checkpoint : Context.NEVER_STOP;
    if (program.solve(pricedCost, watch) != QuadraticProgram.Verdict.OPTIMAL) {
      return false;
    }
    for (int j = 0; j < size; j++) {
      answer.step[j] = program.x(j);
      note(j, program.isBoundActive(j), program.boundMultiplier(j));
    }
    for (int i = 0; i < rows.length; i++) {
      note(size + i, program.isRowActive(i), program.rowMultiplier(i));
    }
    return true;
  }

  private void note(int constraint, boolean isActive, double multiplier) {
    faceIsStale |= answer.active[constraint] != isActive;
    answer.active[constraint] = isActive;
    answer.multipliers[constraint] = multiplier;
  }

  private void addPriced(double[] u, double[] target) {
    for (int k = 0; k < answer.prices.length; k++) {
      Vectors.add(target, u[answer.prices[k]], uses[k]);
    }
  }

  /** Returns p'Dp, and notes the part of it that is no miss of a soft row. */
  private double measureCurvature() {
    double total = 0;
    for (int j = 0; j < size; j++) {
      total += answer.step[j] * Vectors.dot(matrix[j], answer.step);
      answer.promise = j < answer.variables ? total : answer.promise;
    }
    return total;
  }

  /** The factor W in the block's matrix {@code W'W = B (E - P) B'} of (16), by columns. */
  double[][] projectedUses() {
    refreshFace();
    double[][] projected = new double[answer.prices.length][];
    for (int k = 0; k < projected.length; k++) {
      projected[k] = new double[face.dimension()];
      face.project(uses[k], projected[k]);
    }
    return projected;
  }

  private void refreshFace() {
    if (faceIsStale) {
      factorFace();
    }
  }

  /** Factors the face of the answer's active constraints, and returns its least relative pivot. */
  double factorFace() {
    faceIsStale = false;
    return face.factor(matrix, rows, answer.active);
  }

  /** Sets the answer's curvature and edge for a move of the prices along z. */
  void lookAlong(double[] z) {
    respondTo(z);
    double curvature = 0;
    for (int j = 0; j < size; j++) {
      curvature += Vectors.dot(matrix[j], stepChange) * stepChange[j];
    }
    double edge = Double.POSITIVE_INFINITY;
    for (int i = 0; i < low.length; i++) {
      double distance = answer.active[i] ? untilReleased(i) : untilReached(i);
      edge = distance < edge ? distance : edge;
    }
    answer.curvature = curvature;
    answer.edge = edge;
  }

  private void respondTo(double[] z) {
    refreshFace();
    Arrays.fill(costChange, 0);
    addPriced(z, costChange);
    face.respond(costChange, noSideChange, stepChange, multiplierChange);
    balanceBounds(costChange, stepChange, multiplierChange);
    knowsDirection = true;
  }

  /** Gives each active bound the multiplier that the costs, the step p and the rows leave to it. */
  void balanceBounds(double[] costs, double[] p, double[] multipliers) {
    for (int j = 0; j < size; j++) {
      if (answer.active[j]) {
        double pull = Vectors.dot(matrix[j], p) + costs[j];
        for (int i = 0; i < rows.length; i++) {
          pull += rows[i][j] * multipliers[size + i];
        }
        multipliers[j] = -pull;
      }
    }
  }

  /** When the multiplier of an active constraint falls to zero. */
  private double untilReleased(int i) {
    if (low[i] == high[i]) {
      return Double.POSITIVE_INFINITY;
    }
    double level = level(i, answer.step);
    double sign =
        answer.multipliers[i] != 0 ? answer.multipliers[i] : (level - low[i]) - (high[i] - level);
    return sign * multiplierChange[i] < 0
        ? Math.abs(answer.multipliers[i] / multiplierChange[i])
        : Double.POSITIVE_INFINITY;
  }

  /** When an inactive constraint becomes active. A copy of an active row never does. */
  private double untilReached(int i) {
    double rate = level(i, stepChange);
    if (Math.abs(rate) <= 100 * EDGE_NOISE * terms(i, stepChange)) {
      return Double.POSITIVE_INFINITY;
    }
    double room = rate > 0 ? high[i] - level(i, answer.step) : level(i, answer.step) - low[i];
    return (Math.max(room, 0) + EDGE_NOISE * terms(i, answer.step)) / Math.abs(rate);
  }

  /** The left side of a bound or row at p. */
  double level(int constraint, double[] p) {
    return constraint < size ? p[constraint] : Vectors.dot(rows[constraint - size], p);
  }

  /** The same without the signs of its terms. */
  double terms(int constraint, double[] p) {
    if (constraint < size) {
      return Math.abs(p[constraint]);
    }
    double total = 0;
    for (int j = 0; j < size; j++) {
      total += Math.abs(rows[constraint - size][j] * p[j]);
    }
    return total;
  }

  /** Follows z, the last direction, for a length within the region, by (14) and (15) alone. */
  void slide(double length, double[] z) {
    if (!knowsDirection) {
      respondTo(z);
    }
    answer.value += length * (Vectors.dot(costChange, answer.step) - length * answer.curvature / 2);
    Vectors.add(answer.step, length, stepChange);
    measureCurvature();
    measureUse();
    for (int i = 0; i < answer.multipliers.length; i++) {
      double moved = answer.multipliers[i] + length * multiplierChange[i];
      answer.multipliers[i] = moved * answer.multipliers[i] < 0 && low[i] < high[i] ? 0 : moved;
    }
  }

  /** Whether every constraint that holds with equality has a multiplier that is not zero. */
  boolean isRegular(double[] u) {
    price(u);
    double steepest = Vectors.largest(pricedCost) + Vectors.largest(answer.multipliers);
    for (int i = 0; i < low.length; i++) {
      double level = level(i, answer.step);
      boolean tight = Math.min(high[i] - level, level - low[i]) <= TIGHT * terms(i, answer.step);
      if (low[i] < high[i]
          && (tight || answer.active[i])
          && Math.abs(answer.multipliers[i]) <= TIGHT * steepest) {
        return false;
      }
    }
    return true;
  }
}
