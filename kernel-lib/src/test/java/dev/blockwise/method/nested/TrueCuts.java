package dev.blockwise.method.nested;

import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.blockwise.model.Model;
import dev.blockwise.model.internal.BlockInfo;
import dev.blockwise.model.internal.LinearData;
import dev.blockwise.model.internal.LinearTree;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.numeric.LinearProgram;
import dev.blockwise.numeric.LinearProgram.Solution;
import dev.blockwise.numeric.LinearProgram.Verdict;
import dev.blockwise.solve.Result;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.Table;

/** Checks the cuts of a result, each by one LP over the whole subtree and all states in a box. */
public final class TrueCuts {
  private static final double BOX = 50;

  /** A cut of the minimised problem, with one slope for each variable of the model. */
  private record Line(int group, double constant, double[] slope) {}

  private TrueCuts() {}

  /** Returns the number of cuts that it checked. */
  public static int assertValid(Model model, Result result) {
    Problem problem = Problem.of(model);
    Table cuts = result.table("cuts");
    Table nodes = result.table("nodes");
    int checked = 0;
    for (int b = 0; b < problem.blockCount(); b++) {
      if (problem.block(b).probability() == 0
          || !nodes.getString(b, "cuts of").equals(problem.blockName(b))) {
        continue;
      }
      List<Line> lines =
          lines(problem, cuts.where(cuts.stringColumn("node").isEqualTo(problem.blockName(b))));
      for (Line line : lines) {
        // An optimality cut bounds one group, so the first cut of each other group completes it.
        Map<Integer, Line> parts = new HashMap<>(Map.of(line.group(), line));
        lines.stream()
            .filter(other -> line.group() > 0 && other.group() > 0)
            .forEach(other -> parts.putIfAbsent(other.group(), other));
        double excess = largestExcess(problem, b, parts.values(), line.group() > 0);
        assertFalse(
            excess > 1e-6 * (1 + Math.abs(line.constant())),
            model.name() + ", node " + b + ": " + excess);
        checked++;
      }
    }
    return checked;
  }

  private static List<Line> lines(Problem problem, Table cuts) {
    List<String> names =
        IntStream.range(0, problem.variableCount()).mapToObj(problem::variableName).toList();
    Map<Integer, Line> lines = new TreeMap<>();
    for (Row row : cuts) {
      double sign = row.getString("kind").equals("optimality") ? problem.reported(1) : 1;
      Line line =
          lines.computeIfAbsent(
              row.getInt("cut"),
              cut ->
                  new Line(
                      row.getInt("group"),
                      sign * row.getDouble("constant"),
                      new double[names.size()]));
      if (row.getDouble("slope") != 0) {
        line.slope()[names.indexOf(row.getString("variable"))] = sign * row.getDouble("slope");
      }
    }
    return List.copyOf(lines.values());
  }

  /**
   * How far the cuts' sum can rise above the cost of feasible descendants; NaN if there are none.
   */
  private static double largestExcess(
      Problem problem, int b, Collection<Line> parts, boolean withCosts) {
    BlockInfo node = problem.block(b);
    LinearTree tree = new LinearTree(problem);
    double constant = -parts.stream().mapToDouble(Line::constant).sum();
    try (var lp = new LinearProgram()) {
      for (int j = 0; j < problem.variableCount(); j++) {
        int variable = j;
        lp.addColumn(-BOX, BOX, -parts.stream().mapToDouble(line -> line.slope()[variable]).sum());
      }
      for (int s = b + 1; s < node.subtreeEnd(); s++) {
        LinearData data = tree.node(s);
        double weight = withCosts ? problem.block(s).probability() / node.probability() : 0;
        constant += weight * data.constant();
        for (int j = 0; j < data.columns(); j++) {
          lp.setBounds(problem.block(s).firstVariable() + j, data.lower()[j], data.upper()[j]);
          lp.setCost(problem.block(s).firstVariable() + j, weight * data.cost()[j]);
        }
        for (int i = 0; i < data.rows(); i++) {
          var row = problem.row(tree.rowIndex(s, i));
          lp.addRow(row.lower(), row.upper(), row.body().columns(), row.body().coefficients());
        }
      }
      Solution least = lp.solve(() -> false);
      return least.verdict() == Verdict.INFEASIBLE ? Double.NaN : -(least.objective() + constant);
    }
  }
}
