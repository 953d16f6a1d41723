package dev.blockwise.examples;

import dev.blockwise.io.Csv;
import dev.blockwise.io.Datasets;
import dev.blockwise.io.Smps;
import dev.blockwise.method.nested.NestedDecomposition;
import dev.blockwise.method.undecomposed.Undecomposed;
import dev.blockwise.model.Block;
import dev.blockwise.model.Model;
import dev.blockwise.solve.Method;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import java.util.List;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Row;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Nested decomposition, as published and by default, on a reservoir and on a river of three. */
public final class NestedExample {
  private static final double[] INFLOWS = {20, 60, 110};
  private static final double[] CHANCES = {0.3, 0.4, 0.3};
  private static final List<String> WEATHER = List.of("dry", "normal", "wet");

  private NestedExample() {}

  /** One row for each model and method: the bounds, and the work that they took. */
  public static Table table() {
    var nested = new NestedDecomposition();
    var published = nested.asPublished();
    List<Method> all =
        List.of(
            new Undecomposed(),
            nested,
            published,
            published.rAlgorithm(),
            published.tightAtRoot().named("as published, eps tight at the root"),
            published.tightAtLeaves().named("as published, eps tight at the leaves"));
    Table table =
        Table.create(
            "nested decomposition",
            StringColumn.create("model"),
            StringColumn.create("method"),
            DoubleColumn.create("objective"),
            DoubleColumn.create("bound"),
            IntColumn.create("iterations"),
            IntColumn.create("LP solves"));
    addRows(table, reservoir(3), all);
    addRows(table, reservoir(5), all);
    addRows(
        table,
        Smps.read(
            Datasets.path("hydro.cor"), Datasets.path("hydro.tim"), Datasets.path("hydro.sto")),
        all.subList(0, 2));
    return table;
  }

  private static void addRows(Table table, Model model, List<Method> methods) {
    for (Method method : methods) {
      Result result = method.solve(model);
      if (result.status() != Status.SOLVED) {
        throw new IllegalStateException(method + " on " + model.name() + ": " + result.verdict());
      }
      Row row = table.appendRow();
      row.setString("model", model.name());
      row.setString("method", method.name());
      row.setDouble("objective", result.objective());
      row.setDouble("bound", result.bound());
      row.setInt("iterations", result.iterationCount());
      row.setInt("LP solves", Math.toIntExact(result.blockSolves()));
    }
  }

  private static Model reservoir(int seasons) {
    var model = new Model("reservoir over " + seasons + " seasons");
    season(model, "100", seasons);
    return model;
  }

  private static void season(Block season, String available, int left) {
    season.variable("water", 0, 150);
    season.variable("hydro", 0, 100);
    season.variable("coal", 0, 25);
    season.variable("gas", 0, 25);
    season.variable("diesel", 0, 50);
    season.minimize("20*coal + 45*gas + 150*diesel");
    season.subjectTo("demand", "hydro + coal + gas + diesel >= 100");
    season.subjectTo("lake", "water + hydro <= " + available);
    for (int k = 0; left > 1 && k < INFLOWS.length; k++) {
      season(
          season.block(WEATHER.get(k)).weight(CHANCES[k]),
          "parent.water + " + INFLOWS[k],
          left - 1);
    }
  }

  public static void main(String[] arguments) {
    System.out.print(Csv.format(table()));
  }
}
