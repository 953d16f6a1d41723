package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The quadratic program (6): hands each block its data, and the coupling rows to the coordinator.
 */
final class Subproblem {
  /** The interval of change of each variable and each row, and what to add to the costs. */
  record Sides(
      double[] stepLow, double[] stepHigh, double[] rowLow, double[] rowHigh, double[] costShift) {}

  /** A price this many times the largest force marks the linearization as inconsistent. */
  private static final double PRICE_CAP = 1e6;

  private final Context context;
  private final Layout layout;
  private final Merit merit;
  private final boolean published;
  private final BlockProblem[] blocks;

  Subproblem(Context context, Merit merit, boolean published) {
    this.published = published;
    this.context = context;
    this.merit = merit;
    layout = context.layout;
    blocks = new BlockProblem[layout.blockCount()];
    for (int b = 0; b < blocks.length; b++) {
      int local = 0;
      for (int row : layout.rowsOf[b]) {
        local += layout.priceOf[row] < 0 ? 1 : 0;
      }
      // A soft local row is missed by a variable of its own.
      blocks[b] =
          new BlockProblem(layout.size(b) + (merit.hasSoftRows() ? local : 0), local, published);
      blocks[b].couple(layout.rowsOf[b].length - local);
    }
  }

  /** Sets up the program, with the prices at the given multipliers. */
  Dual load(Linearized here, Metric metric, TieCurvature ties, Sides sides, double[] multipliers) {
    int coupling = layout.couplingRows.length;
    int[] squareCount = new int[blocks.length];
    for (TieCurvature.Square square : ties.squares) {
      IntStream.of(square.variables())
          .map(j -> layout.blockOf[j])
          .distinct()
          .forEach(b -> squareCount[b]++);
    }
    context.forEachBlock(b -> loadBlock(b, here, metric, ties, sides, squareCount[b]));
    var dual = new Dual(context, blocks, coupling + ties.squares.size());
    double force = largestForce(here);
    boolean trusting = published || holdsAtZero(sides);
    for (int k = 0; k < coupling; k++) {
      int row = layout.couplingRows[k];
      dual.low[k] = sides.rowLow()[row];
      dual.high[k] = sides.rowHigh()[row];
      dual.softness[k] = merit.softness(row);
      dual.tolerance[k] =
          here.rowNoise[row] / 2
              + 1e-4 * Math.min(context.settings.tolerance(), 1e-8) * here.rowUnit(row);
      dual.slack[k] = 3e-11 * here.rowNorm[row];
      dual.cap[k] =
          merit.hasSoftRows()
              ? Double.POSITIVE_INFINITY
              : (trusting ? PRICE_CAP : 1) * PRICE_CAP * force / here.rowNorm[row];
      double last = multipliers[row];
      boolean usable = Double.isFinite(last > 0 ? dual.high[k] : dual.low[k]);
      dual.u[k] = usable && Math.abs(last) < dual.cap[k] / 2 ? last : 0;
    }
    loadSquares(here, ties, dual, squareCount);
    return dual;
  }

  /** Reads the blocks' answers once the coordinator is done. */
  Direction direction(Dual dual, double[] costShift, int rowsEntered, int moves) {
    double[] step = new double[layout.variableCount()];
    double[] multipliers = new double[layout.rows.length];
    double curvature = 0;
    for (int b = 0; b < blocks.length; b++) {
      BlockProblem block = blocks[b];
      System.arraycopy(block.step, 0, step, layout.first(b), layout.size(b));
      for (int j = 0; j < layout.size(b); j++) {
        curvature += block.step[j] * Vectors.dot(block.matrix[j], block.step);
      }
      int local = block.size;
      for (int row : layout.rowsOf[b]) {
        int price = layout.priceOf[row];
        multipliers[row] = price < 0 ? block.multipliers[local++] : dual.u[price];
      }
    }
    for (int k = layout.couplingRows.length; k < dual.u.length; k++) {
      curvature += dual.usage[k] * dual.usage[k];
    }
    curvature += Vectors.dot(costShift, step);
    return new Direction(step, multipliers, costShift, curvature, rowsEntered, moves);
  }

  private void loadBlock(
      int b, Linearized here, Metric metric, TieCurvature ties, Sides sides, int squares) {
    BlockProblem block = blocks[b];
    int size = layout.size(b);
    int first = layout.first(b);
    metric.write(b, block.matrix);
    for (int j = 0; j < size; j++) {
      block.matrix[j][j] += ties.diagonal[first + j];
      block.cost[j] = merit.objectiveWeight() * here.slopes[layout.start(b, Layout.OBJECTIVE) + j];
      block.cost[j] += sides.costShift()[first + j];
      block.low[j] = sides.stepLow()[first + j];
      block.high[j] = sides.stepHigh()[first + j];
    }
    block.couple(layout.rowsOf[b].length - block.rows.length + squares);
    int local = 0;
    int coupling = 0;
    for (int k = 0; k < layout.rowsOf[b].length; k++) {
      int row = layout.rowsOf[b][k];
      if (layout.priceOf[row] >= 0) {
        System.arraycopy(here.slopes, layout.start(b, k), block.uses[coupling], 0, size);
        block.prices[coupling++] = layout.priceOf[row];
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
    block.prepare();
  }

  /** Each square is the soft row {@code v'p = 0}; they come last in each block's B. */
  private void loadSquares(Linearized here, TieCurvature ties, Dual dual, int[] stillToCome) {
    int price = layout.couplingRows.length;
    for (TieCurvature.Square square : ties.squares) {
      dual.softness[price] = 1;
      dual.cap[price] = Double.POSITIVE_INFINITY;
      double[] row = new double[0];
      int current = -1;
      for (int k = 0; k < square.variables().length; k++) {
        int j = square.variables()[k];
        if (layout.blockOf[j] != current) {
          current = layout.blockOf[j];
          int slot = blocks[current].prices.length - stillToCome[current]--;
          blocks[current].prices[slot] = price;
          row = blocks[current].uses[slot];
          Arrays.fill(row, 0);
        }
        row[j - layout.first(current)] = square.vector()[k];
        double change = Math.abs(square.vector()[k]) * Vectors.scale(here.x[j]);
        dual.tolerance[price] += 1e-15 * change;
        dual.slack[price] += 1e-12 * change;
      }
      price++;
    }
  }

  private double largestForce(Linearized here) {
    double force = 0;
    for (int b = 0; b < blocks.length; b++) {
      for (int j = 0; j < layout.size(b); j++) {
        double scale = Vectors.scale(here.x[layout.first(b) + j]);
        force =
            Math.max(force, (Math.abs(blocks[b].cost[j]) + blocks[b].matrix[j][j] * scale) * scale);
      }
    }
    return force > 0 ? force : 1;
  }

  private static boolean holdsAtZero(Sides sides) {
    return IntStream.range(0, sides.rowLow().length)
        .allMatch(i -> sides.rowLow()[i] <= 0 && 0 <= sides.rowHigh()[i]);
  }
}
