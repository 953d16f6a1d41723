package dev.blockwise.examples;

import dev.blockwise.io.Csv;
import dev.blockwise.io.Datasets;
import dev.blockwise.method.controllines.ControlLines;
import dev.blockwise.model.Model;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import dev.blockwise.teach.Published;
import java.util.List;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Kutkovetsky and Turti's Tables 1 to 3 and their fit (4), printed beside computed. */
public final class ControlLinesExample {
  /** The paper cuts some values off after one decimal. */
  private static final double ROUNDING = 0.1;

  private static final ControlLines SURFACE = ControlLines.surface().solveFor("x1").asPublished();
  private static final ControlLines DIRECT = ControlLines.direct().asPublished();
  private static final ControlLines FITTED = ControlLines.fitted().asPublished();
  private static final ControlLines RAYS = ControlLines.rays().asPublished();

  private ControlLinesExample() {}

  /** Prints the comparison as CSV. */
  public static void main(String[] args) {
    System.out.print(Csv.format(table()));
  }

  /** Every printed cell, the coefficients of the fit, and the result of each search. */
  public static Table table() {
    Table rows = Table.create("control lines", StringColumn.create("part"));
    Stream.of("step", "x1", "x2", "printed", "computed")
        .map(DoubleColumn::create)
        .forEach(rows::addColumns);
    for (Row cell : Datasets.table("control-lines-tables.csv")) {
      int table = (int) cell.getDouble("table");
      double[] x =
          switch (table) {
            case 1 -> SURFACE.controlPoint(model(true), cell.getDouble("x2"));
            case 2 -> DIRECT.controlPoint(model(true), cell.getDouble("x1"), cell.getDouble("x2"));
            default -> RAYS.controlPoint(model(false), cell.getDouble("u_x1"));
          };
      double computed = model(true).evaluator().objective(x);
      add(
          rows,
          "Table " + table,
          cell.getDouble("step"),
          x[0],
          x[1],
          cell.getDouble("printed"),
          computed);
    }
    Table fit = solved(FITTED, model(true)).table("fit");
    for (Row term : Datasets.table("control-lines-fit.csv")) {
      String name = term.getString("term");
      double computed =
          fit.doubleColumn("coefficient").getDouble(fit.stringColumn("term").indexOf(name));
      add(rows, "fit: " + name, 1, Double.NaN, Double.NaN, term.getDouble("printed"), computed);
    }
    for (ControlLines method : List.of(SURFACE, DIRECT, FITTED, RAYS)) {
      Result r = solved(method, model(method != RAYS));
      add(
          rows,
          method.name(),
          r.iterationCount(),
          r.value("x1"),
          r.value("x2"),
          Double.NaN,
          r.objective());
    }
    return Published.compare(rows, "printed", "computed", ROUNDING).table();
  }

  /** Problem (1) to (3), within the box of Table 2. */
  private static Model model(boolean stepped) {
    var model = new Model("ellipse");
    model.variable("x1", 0, 4);
    var x2 = model.variable("x2", 0, 8);
    if (stepped) {
      x2.step(0.75);
    }
    model.minimize("2*x1*(x1 - 1.5) + x2*(x2 - 6)");
    model.subjectTo("ellipse", "4*x1^2 + x2^2 <= 36");
    return model;
  }

  private static Result solved(ControlLines method, Model model) {
    Result result = method.solve(model);
    if (result.status() != Status.SOLVED) {
      throw new IllegalStateException(method.name() + ": " + result.verdict());
    }
    return result;
  }

  private static void add(Table rows, String part, double... numbers) {
    rows.stringColumn(0).append(part);
    for (int k = 0; k < numbers.length; k++) {
      rows.doubleColumn(k + 1).append(numbers[k]);
    }
  }
}
