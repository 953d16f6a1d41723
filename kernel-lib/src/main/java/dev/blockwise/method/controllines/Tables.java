package dev.blockwise.method.controllines;

import dev.blockwise.model.internal.Problem;
import dev.blockwise.plot.Figure;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.internal.Log;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The tables and the Pareto plot of a run, under column names that never clash. */
final class Tables {
  private final Problem problem;
  private final List<Problem.Aim> criteria;
  private final Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, String> stageColumns = new HashMap<>();
  private final List<String> variableColumns;
  private final List<String> criterionColumns;

  Tables(Problem problem) {
    this.problem = problem;
    criteria = problem.criteria();
    taken.addAll(List.of("iteration", "stage", "objective", "feasible", "evaluations"));
    variableColumns =
        IntStream.range(0, problem.variableCount())
            .mapToObj(j -> unique(problem.variableName(j)))
            .toList();
    criterionColumns = criteria.stream().map(aim -> unique(aim.name())).toList();
  }

  /** Tablesaw ignores case, so a variable r and the radius R would be one column. */
  private String unique(String name) {
    return taken.add(name) ? name : unique(name + "′");
  }

  String stageColumn(String name) {
    return stageColumns.computeIfAbsent(name, this::unique);
  }

  void logBest(Log row, Trial best, Scores scores) {
    boolean found = best.isFeasible();
    for (int j = 0; j < variableColumns.size(); j++) {
      row.number(variableColumns.get(j), found ? best.x()[j] : Double.NaN);
    }
    for (int e = 0; e < criteria.size(); e++) {
      row.number(criterionColumns.get(e), found ? best.values()[e] : Double.NaN);
    }
    row.number("objective", found ? problem.reported(scores.of(best)) : Double.NaN);
  }

  Map<String, Supplier<Table>> of(List<Survey.Visit> visits, Scores scores, List<String> plane) {
    plane.forEach(this::stageColumn);
    Map<String, Supplier<Table>> tables = new HashMap<>();
    tables.put("points", () -> points(visits, scores, plane));
    if (!criteria.isEmpty()) {
      tables.put(
          "pareto",
          () ->
              points(undominated(visits), scores, List.of())
                  .removeColumns("iteration", "stage", "feasible")
                  .setName("pareto"));
      tables.put("criteria", () -> extremes(scores));
    }
    return tables;
  }

  Table points(List<Survey.Visit> visits, Scores scores, List<String> plane) {
    Table table =
        Table.create(
            "points",
            IntColumn.create("iteration", visits.stream().mapToInt(Survey.Visit::iteration)),
            StringColumn.create("stage", visits.stream().map(Survey.Visit::stage)));
    for (int k = 0; k < plane.size(); k++) {
      int at = k;
      add(
          table,
          stageColumn(plane.get(k)),
          visits,
          v -> at < v.control().length ? v.control()[at] : Double.NaN);
    }
    for (int j = 0; j < variableColumns.size(); j++) {
      int at = j;
      add(table, variableColumns.get(j), visits, v -> v.trial().x()[at]);
    }
    for (int e = 0; e < criteria.size(); e++) {
      int at = e;
      add(table, criterionColumns.get(e), visits, v -> v.trial().values()[at]);
    }
    add(table, "objective", visits, v -> problem.reported(scores.of(v.trial())));
    return table.addColumns(
        BooleanColumn.create("feasible", visits.stream().map(v -> v.trial().isFeasible())));
  }

  private static void add(
      Table table, String name, List<Survey.Visit> visits, ToDoubleFunction<Survey.Visit> value) {
    table.addColumns(DoubleColumn.create(name, visits.stream().mapToDouble(value)));
  }

  private Table extremes(Scores scores) {
    int count = criteria.size();
    return Table.create(
        "criteria",
        StringColumn.create("criterion", criteria.stream().map(Problem.Aim::name)),
        DoubleColumn.create("min", IntStream.range(0, count).mapToDouble(scores::least)),
        DoubleColumn.create("max", IntStream.range(0, count).mapToDouble(scores::most)));
  }

  /** The feasible points that no other matches or beats in every criterion, best first in one. */
  private List<Survey.Visit> undominated(List<Survey.Visit> visits) {
    Comparator<Survey.Visit> order = Comparator.comparing(this::costs, Arrays::compare);
    List<Survey.Visit> front = new ArrayList<>();
    Deque<double[]> frontCosts = new ArrayDeque<>();
    for (Survey.Visit visit :
        visits.stream().filter(v -> v.trial().isFeasible()).sorted(order).toList()) {
      double[] costs = costs(visit);
      if (frontCosts.stream()
          .noneMatch(
              other -> IntStream.range(0, costs.length).allMatch(e -> other[e] <= costs[e]))) {
        front.add(visit);
        frontCosts.push(costs);
      }
    }
    return front;
  }

  private double[] costs(Survey.Visit visit) {
    double[] costs = new double[criteria.size()];
    Arrays.setAll(
        costs, e -> (criteria.get(e).maximize() ? -1 : 1) * visit.trial().values()[e] + 0.0);
    return costs;
  }

  /** The first two criteria at the points tried, with the Pareto points and the compromise. */
  XYChart paretoPlot(String title, Result result) {
    Table all = result.table("points");
    Table feasible = all.where(all.booleanColumn("feasible").isTrue());
    String across = criterionColumns.get(0);
    String up = criterionColumns.get(1);
    double[] x = result.point();
    return new Figure(title, axisTitle(0), axisTitle(1))
        .points("points tried", feasible, across, up)
        .muted()
        .points("Pareto points", result.table("pareto"), across, up)
        .point("compromise", criteria.get(0).value().value(x), criteria.get(1).value().value(x));
  }

  private String axisTitle(int e) {
    return criteria.get(e).name()
        + (criteria.get(e).maximize() ? " (more" : " (less")
        + " is better)";
  }
}
