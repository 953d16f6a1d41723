package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Problem;
import dev.blockwise.plot.internal.Numbers;
import dev.blockwise.solve.internal.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** The two lower levels as published, held at one point so that H(u) can be explored. */
public final class FixedLinearization {
  private final Layout layout;
  private final Dual dual;

  /** Linearizes a smooth problem; throws IllegalArgumentException where that is not possible. */
  public FixedLinearization(Problem problem, double[] x) {
    layout = new Layout(problem, BlockPartition.byBlocks(problem));
    var settings = new Settings(false, Settings.TOLERANCE, Settings.EPSILON, Settings.DELTA);
    var context =
        new Context(layout, settings, new Workers(1), FixedLinearization::stopIfInterrupted);
    Linearized here = Linearized.at(context, x);
    if (here == null) {
      throw new IllegalArgumentException(
          problem.whyUndefined(x).orElse("A derivative is infinite.")
              + " Linearize at another point.");
    }
    Sides sides = Sides.at(here, here.point.values, row -> true);
    dual =
        Subproblem.published(context)
            .load(here, sides, new double[layout.rows.length], Subproblem.PRICE_CAP);
    if (!dual.solveBlocks()) {
      throw new IllegalArgumentException(
          "A block's linearized constraints have no solution at this point. Linearize at another.");
    }
  }

  private static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("Interrupted.");
    }
  }

  public List<String> couplingNames() {
    return IntStream.of(layout.couplingRows).mapToObj(layout.problem::rowName).toList();
  }

  /** Sends the prices to the blocks; the other methods then describe that point. */
  public FixedLinearization at(double[] prices) {
    if (prices.length != dual.u.length) {
      throw new IllegalArgumentException(
          "The coupling constraints are "
              + couplingNames()
              + ". Give one price for each, not "
              + prices.length
              + ".");
    }
    for (int k = 0; k < prices.length; k++) {
      double side = prices[k] > 0 ? dual.high[k] : dual.low[k];
      if (!Double.isFinite(prices[k]) || (prices[k] != 0 && Double.isInfinite(side))) {
        throw new IllegalArgumentException(
            "The price of \""
                + couplingNames().get(k)
                + "\" is "
                + Numbers.format(prices[k])
                + ". Give a finite price: 0 or more for <=, and 0 or less for >=.");
      }
    }
    System.arraycopy(prices, 0, dual.u, 0, prices.length);
    if (!dual.solveBlocks()) {
      throw new IllegalArgumentException(
          "The blocks have no answer at such prices. Give smaller ones.");
    }
    dual.orient();
    return this;
  }

  public double value() {
    return dual.value;
  }

  public double[] gradient() {
    return dual.gradient.clone();
  }

  public double[][] hessian() {
    var region = new Region(dual, 0);
    double[][] hessian = new double[dual.u.length][];
    for (int k = 0; k < hessian.length; k++) {
      double[] unit = new double[hessian.length];
      unit[k] = -1;
      hessian[k] = region.times(unit);
    }
    return hessian;
  }

  public double[] step() {
    return Arrays.stream(dual.answers)
        .flatMapToDouble(block -> Arrays.stream(block.step))
        .toArray();
  }

  /** The active bounds and local inequalities, by name. */
  public List<String> active() {
    List<String> names = new ArrayList<>();
    Problem problem = layout.problem;
    for (int b = 0; b < dual.answers.length; b++) {
      BlockProblem block = dual.blocks.open(b);
      int[] local = IntStream.of(layout.rowsOf[b]).filter(i -> layout.priceOf[i] < 0).toArray();
      for (int i = 0; i < block.low.length; i++) {
        if (block.answer.multipliers[i] != 0 && block.low[i] < block.high[i]) {
          int j = layout.first(b) + i;
          names.add(
              i >= block.size
                  ? problem.rowName(local[i - block.size])
                  : problem.variableName(j)
                      + " = "
                      + Numbers.format(
                          block.answer.multipliers[i] > 0 ? problem.upper(j) : problem.lower(j)));
        }
      }
    }
    return names;
  }

  /** Maximises H from here, and returns the moves. */
  public Table maximize() {
    var moves = new MoveTable(layout, Integer.MAX_VALUE);
    Coordinator.Ending ending = new Coordinator(dual).maximize(moves);
    if (ending != Coordinator.Ending.MAXIMUM) {
      throw new IllegalStateException(
          ending == Coordinator.Ending.INCONSISTENT
              ? "H has no maximum: the linearized constraints have no solution. Linearize at another point."
              : "Conjugate gradients did not reach the maximum of H. Rescale the coupling constraints.");
    }
    return moves.snapshot().get().removeColumns("iteration");
  }
}
