package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The quadratic program (6): hands each block its data, and the coupling rows to the coordinator.
 */
final class Subproblem {
  /** A price this many times the largest slope marks the linearization as inconsistent. */
  static final double PRICE_CAP = 1e12;

  /** A coupling row may be missed by this share of the tolerance, or of the default's if less. */
  private static final double MISS = 1e-4;

  /** And by this share of its norm, if only a long walk along a ridge of H could do better. */
  private static final double RIDGE_MISS = 3e-11;

  /** The same two for a square, as shares of its terms. */
  private static final double SQUARE_MISS = 1e-15;

  private static final double SQUARE_RIDGE_MISS = 1e-12;

  final Context context;
  final Merit merit;

  /** The matrix D, within blocks and between them. It is the identity until somebody changes it. */
  final HessianApproximation hessian;

  CouplingHessian coupling;

  private final Layout layout;
  private final BlockProblems blocks;

  /** One square's row in a block's B. */
  private record SquareRow(int price, double[] entries) {}

  Subproblem(Context context, Merit merit, BlockProblem.Minimizer minimizer) {
    this.context = context;
    this.merit = merit;
    layout = context.layout;
    hessian = new HessianApproximation(context, merit.objectiveWeight());
    coupling = new CouplingHessian(layout);
    var answers = new BlockAnswer[layout.blockCount()];
    for (int b = 0; b < answers.length; b++) {
      int local = 0;
      for (int row : layout.rowsOf[b]) {
        local += layout.priceOf[row] < 0 ? 1 : 0;
      }
      // A soft local row is missed by a variable of its own.
      answers[b] = new BlockAnswer(layout.size(b), merit.hasSoftRows() ? local : 0, local);
    }
    blocks = new BlockProblems(context, answers, minimizer);
  }

  /** With the paper's merit function, and its way to solve a block. */
  static Subproblem published(Context context) {
    return new Subproblem(
        context, new Merit.LargestViolation(), BlockProblem::byConjugateGradients);
  }

  /** Sets up the program, with the prices at the given multipliers. */
  Dual load(Linearized here, Sides sides, double[] multipliers, double priceCap) {
    int rows = layout.couplingRows.length;
    List<List<SquareRow>> squares = squareRows();
    for (int b = 0; b < squares.size(); b++) {
      assignPrices(b, squares.get(b));
    }
    var dual =
        new Dual(
            context,
            blocks.load((block, b) -> write(block, b, here, sides, squares.get(b))),
            rows + coupling.squares.size());
    double slope = largestSlope(here, sides);
    for (int k = 0; k < rows; k++) {
      int row = layout.couplingRows[k];
      dual.low[k] = sides.rowLow()[row];
      dual.high[k] = sides.rowHigh()[row];
      dual.softness[k] = merit.softness(row);
      dual.tolerance[k] =
          here.rowNoise[row] / 2
              + MISS
                  * Math.min(context.settings.tolerance(), Settings.TOLERANCE)
                  * here.rowUnit(row);
      dual.slack[k] = RIDGE_MISS * here.rowNorm[row];
      dual.cap[k] =
          merit.hasSoftRows() ? Double.POSITIVE_INFINITY : priceCap * slope / here.rowNorm[row];
      double last = multipliers[row];
      boolean usable = Double.isFinite(last > 0 ? dual.high[k] : dual.low[k]);
      dual.u[k] = usable && Math.abs(last) < dual.cap[k] / 2 ? last : 0;
    }
    loadSquares(here, dual);
    return dual;
  }

  /** Reads the blocks' answers once the coordinator is done. */
  Direction direction(Dual dual, Sides sides, int moves) {
    double[] step = new double[layout.variableCount()];
    double[] multipliers = new double[layout.rows.length];
    double curvature = 0;
    for (int b = 0; b < blocks.answers.length; b++) {
      BlockAnswer block = blocks.answers[b];
      System.arraycopy(block.step, 0, step, layout.first(b), layout.size(b));
      curvature += block.promise;
      int local = block.step.length;
      for (int row : layout.rowsOf[b]) {
        int price = layout.priceOf[row];
        multipliers[row] = price < 0 ? block.multipliers[local++] : dual.u[price];
      }
    }
    for (int k = layout.couplingRows.length; k < dual.u.length; k++) {
      curvature += dual.usage[k] * dual.usage[k];
    }
    curvature += Vectors.dot(sides.costShift(), step);
    return new Direction(
        step, multipliers, sides.costShift(), curvature, sides.rowsEntered(), moves);
  }

  /** Each square is the soft row {@code v'p = 0}. These are the parts of them in each block. */
  private List<List<SquareRow>> squareRows() {
    List<List<SquareRow>> byBlock =
        new ArrayList<>(Collections.nCopies(layout.blockCount(), List.of()));
    int price = layout.couplingRows.length;
    for (CouplingHessian.Square square : coupling.squares) {
      double[] entries = new double[0];
      int b = -1;
      for (int k = 0; k < square.variables().length; k++) {
        int j = square.variables()[k];
        if (layout.blockOf[j] != b) {
          b = layout.blockOf[j];
          entries = new double[layout.size(b)];
          if (byBlock.get(b).isEmpty()) {
            byBlock.set(b, new ArrayList<>());
          }
          byBlock.get(b).add(new SquareRow(price, entries));
        }
        entries[j - layout.first(b)] = square.vector()[k];
      }
      price++;
    }
    return byBlock;
  }

  /** A block's B has the coupling rows, and then the squares. */
  private void assignPrices(int b, List<SquareRow> squares) {
    BlockAnswer answer = blocks.answers[b];
    answer.couple(layout.rowsOf[b].length - answer.rowCount() + squares.size());
    int priced = 0;
    for (int row : layout.rowsOf[b]) {
      if (layout.priceOf[row] >= 0) {
        answer.prices[priced++] = layout.priceOf[row];
      }
    }
    for (int k = 0; k < squares.size(); k++) {
      answer.prices[priced++] = squares.get(k).price;
    }
  }

  private void write(
      BlockProblem block, int b, Linearized here, Sides sides, List<SquareRow> squares) {
    int size = layout.size(b);
    int first = layout.first(b);
    hessian.write(b, block.matrix);
    for (int j = 0; j < size; j++) {
      block.matrix[j][j] += coupling.diagonal[first + j];
      block.cost[j] = cost(b, j, here, sides);
      block.low[j] = sides.stepLow()[first + j];
      block.high[j] = sides.stepHigh()[first + j];
    }
    int local = 0;
    int priced = 0;
    for (int k = 0; k < layout.rowsOf[b].length; k++) {
      int row = layout.rowsOf[b][k];
      if (layout.priceOf[row] >= 0) {
        System.arraycopy(here.slopes, layout.start(b, k), block.uses[priced++], 0, size);
        continue;
      }
      System.arraycopy(here.slopes, layout.start(b, k), block.rows[local], 0, size);
      block.low[block.size + local] = sides.rowLow()[row];
      block.high[block.size + local] = sides.rowHigh()[row];
      if (merit.hasSoftRows()) {
        int miss = size + local;
        block.matrix[miss][miss] = 1;
        block.rows[local][miss] = -Math.sqrt(merit.softness(row));
        block.low[miss] = Double.NEGATIVE_INFINITY;
        block.high[miss] = Double.POSITIVE_INFINITY;
      }
      local++;
    }
    for (int k = 0; k < squares.size(); k++) {
      System.arraycopy(squares.get(k).entries, 0, block.uses[priced++], 0, size);
    }
  }

  private double cost(int b, int j, Linearized here, Sides sides) {
    return merit.objectiveWeight() * here.slopes[layout.start(b, Layout.OBJECTIVE) + j]
        + sides.costShift()[layout.first(b) + j];
  }

  private void loadSquares(Linearized here, Dual dual) {
    int price = layout.couplingRows.length;
    for (CouplingHessian.Square square : coupling.squares) {
      dual.softness[price] = 1;
      dual.cap[price] = Double.POSITIVE_INFINITY;
      for (int k = 0; k < square.variables().length; k++) {
        double change = Math.abs(square.vector()[k]) * Vectors.scale(here.x[square.variables()[k]]);
        dual.tolerance[price] += SQUARE_MISS * change;
        dual.slack[price] += SQUARE_RIDGE_MISS * change;
      }
      price++;
    }
  }

  private double largestSlope(Linearized here, Sides sides) {
    double slope = 0;
    for (int b = 0; b < layout.blockCount(); b++) {
      for (int k = 0; k < layout.size(b); k++) {
        int j = layout.first(b) + k;
        double scale = Vectors.scale(here.x[j]);
        double diagonal = hessian.writtenDiagonal(b, k) + coupling.diagonal[j];
        slope = Math.max(slope, (Math.abs(cost(b, k, here, sides)) + diagonal * scale) * scale);
      }
    }
    return slope > 0 ? slope : 1;
  }
}
