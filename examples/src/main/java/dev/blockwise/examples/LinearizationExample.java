package dev.blockwise.examples;

import dev.blockwise.io.Csv;
import dev.blockwise.io.Datasets;
import dev.blockwise.method.linearization.Linearization;
import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import dev.blockwise.solve.Method;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import java.util.ArrayList;
import java.util.List;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Plants that share ore, power and two markets, solved by Kirik's method as published and by the
 * default. The paper has no numerical example; this one is ours.
 */
public final class LinearizationExample {
  private LinearizationExample() {}

  /** Copies of the plants in {@code plants.csv}, with the resources and markets grown to match. */
  public static Model model(int copies) {
    Table data = Datasets.table("plants.csv");
    var model = new Model("plants");
    List<Expr> rods = new ArrayList<>();
    List<Expr> sheets = new ArrayList<>();
    List<Expr> ore = new ArrayList<>();
    List<Expr> power = new ArrayList<>();
    for (int k = 0; k < copies * data.rowCount(); k++) {
      int row = k % data.rowCount();
      Block plant =
          model.block(data.getString(row, "plant") + (copies > 1 ? k / data.rowCount() + 1 : ""));
      for (String column : data.columnNames().subList(1, data.columnCount())) {
        plant.parameter(column, data.numberColumn(column).getDouble(row));
      }
      rods.add(plant.variable("r", 0, Double.POSITIVE_INFINITY).start(1));
      sheets.add(plant.variable("s", 0, Double.POSITIVE_INFINITY).start(1));
      plant.maximize("-cost_r*r^2 - cost_s*s^2").subjectTo("staff", "r^2 + s^2 <= labour");
      ore.add(plant.formula("ore_r*r + ore_s*s"));
      power.add(plant.formula("power_r*r^2 + power_s*s"));
    }
    model.maximize(market(rods, copies).times(30).plus(market(sheets, copies).times(20)));
    model.subjectTo("ore", Expr.sum(ore).atMost(8 * copies));
    model.subjectTo("power", Expr.sum(power).atMost(6 * copies));
    return model;
  }

  private static Expr market(List<Expr> outputs, int copies) {
    return Expr.sum(outputs).over(copies).plus(1).log().times(copies);
  }

  /** One row for each number of plants and each mode. */
  public static Table table() {
    Table table =
        Table.create(
            "linearization",
            IntColumn.create("plants"),
            StringColumn.create("method"),
            DoubleColumn.create("profit"),
            DoubleColumn.create("ore price"),
            DoubleColumn.create("power price"),
            IntColumn.create("iterations"),
            IntColumn.create("moves"),
            IntColumn.create("block solves"));
    for (int copies : new int[] {1, 10, 100}) {
      Model model = model(copies);
      for (Method method : List.of(new Linearization().asPublished(), new Linearization())) {
        Result result = method.tolerance(1e-6).solve(model);
        if (result.status() != Status.SOLVED) {
          throw new IllegalStateException(result.verdict());
        }
        table.intColumn("plants").append(result.point().length / 2);
        table.stringColumn("method").append(method.name());
        table.doubleColumn("profit").append(result.objective());
        table.doubleColumn("ore price").append(result.price("ore"));
        table.doubleColumn("power price").append(result.price("power"));
        table.intColumn("iterations").append(result.iterationCount());
        table.intColumn("moves").append((int) result.iterations().intColumn("moves").sum());
        table.intColumn("block solves").append(Math.toIntExact(result.blockSolves()));
      }
    }
    return table;
  }

  /** Prints the table as CSV. */
  public static void main(String[] arguments) {
    System.out.print(Csv.format(table()));
  }
}
