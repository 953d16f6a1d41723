package dev.blockwise.method.dantzigwolfe;

import dev.blockwise.model.internal.Row;
import dev.blockwise.numeric.LinearProgram;
import dev.blockwise.numeric.LinearProgram.Solution;
import dev.blockwise.numeric.LinearProgram.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One block's own linear program, solved at the master's prices. */
final class Subproblem {
  /** A sum this small beside its terms is taken for 0. */
  private static final double ROUNDING = 1e-11;

  /**
   * A block's answer to some prices.
   *
   * @param value its least priced cost; minus infinity along a ray
   * @param size the sum of the sizes of the terms of the vertex's priced cost
   * @param proposals a vertex, then a ray if there is one; none if the solve failed
   */
  record Answer(
      Verdict verdict, double value, double size, List<Proposal> proposals, double[] rowPrices) {}

  /** The shared rows that the block touches, ascending. */
  final int[] sharedRows;

  private final int block;
  private final Layout.Piece piece;
  private final double[] cost;
  private final LinearProgram program = new LinearProgram();

  Subproblem(Layout layout, int block) {
    this.block = block;
    piece = layout.pieces.get(block);
    sharedRows = piece.uses().stream().mapToInt(Layout.Use::row).distinct().toArray();
    cost = IntStream.of(piece.variables()).mapToDouble(j -> layout.cost[j]).toArray();
    for (int j : piece.variables()) {
      program.addColumn(layout.problem.lower(j), layout.problem.upper(j), 0);
    }
    for (int i : piece.rows()) {
      Row row = layout.problem.row(i);
      int[] columns =
          IntStream.of(row.body().columns()).map(j -> j - piece.variables()[0]).toArray();
      program.addRow(row.lower(), row.upper(), columns, row.body().coefficients());
    }
  }

  /** Minimises (c + A'y)'x, or (A'y)'x if the block's own costs do not count. */
  Answer answer(double[] prices, boolean ownCosts, BooleanSupplier mustStop) {
    double[] priced = ownCosts ? cost.clone() : new double[cost.length];
    double[] sizes = DoubleStream.of(priced).map(Math::abs).toArray();
    for (Layout.Use use : piece.uses()) {
      double charge = prices[use.row()] * use.coefficient();
      priced[use.position()] += charge;
      sizes[use.position()] += Math.abs(charge);
    }
    for (int j = 0; j < priced.length; j++) {
      program.setCost(j, cleaned(priced[j], sizes[j]));
    }
    Solution solution = program.solve(mustStop);
    List<Proposal> proposals =
        switch (solution.verdict()) {
          case OPTIMAL -> List.of(propose(solution.values(), false));
          case UNBOUNDED ->
              List.of(propose(solution.values(), false), propose(solution.ray(), true));
          default -> List.of();
        };
    double size = proposals.isEmpty() ? 0 : sizeOf(sizes, solution.values());
    return new Answer(solution.verdict(), solution.objective(), size, proposals, solution.prices());
  }

  private Proposal propose(double[] plan, boolean ray) {
    double[] use = new double[sharedRows.length];
    double[] sizes = new double[sharedRows.length];
    for (Layout.Use entry : piece.uses()) {
      int i = Arrays.binarySearch(sharedRows, entry.row());
      use[i] += entry.coefficient() * plan[entry.position()];
      sizes[i] += Math.abs(entry.coefficient() * plan[entry.position()]);
    }
    Arrays.setAll(use, i -> cleaned(use[i], sizes[i]));
    double total = IntStream.range(0, cost.length).mapToDouble(j -> cost[j] * plan[j]).sum();
    return new Proposal(block, ray, plan, cleaned(total, sizeOf(cost, plan)), use);
  }

  private static double sizeOf(double[] factors, double[] plan) {
    return IntStream.range(0, plan.length).mapToDouble(j -> Math.abs(factors[j] * plan[j])).sum();
  }

  /** Rounding error in place of a 0 would make a flat ray look like a falling one. */
  private static double cleaned(double sum, double termSize) {
    return Math.abs(sum) <= ROUNDING * termSize ? 0 : sum;
  }

  void close() {
    program.close();
  }
}
