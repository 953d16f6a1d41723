package dev.blockwise.examples;

import dev.blockwise.io.Csv;
import dev.blockwise.io.Datasets;
import dev.blockwise.method.threelevel.ThreeLevel;
import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import dev.blockwise.model.Variable;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import java.util.ArrayList;
import java.util.List;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Three-level coordination of a ring of subsystems: the default against the paper's schedules. The
 * paper has no numerical example, so the ring is our own.
 */
public final class ThreeLevelExample {
  private static final int PUBLISHED_UPDATES = 1000;

  private ThreeLevelExample() {}

  /** The ring of {@code three-level-ring.csv}, under one common control and one limit on fuel. */
  public static Model ring() {
    var ring = new Model("ring");
    Variable u0 = ring.variable("u0", 0, 4).start(1);
    Table data = Datasets.table("three-level-ring.csv");
    List<Expr> outputs = new ArrayList<>();
    Expr fuel = u0.times(0.5);
    for (var row : data) {
      Block block = ring.block(row.getString("subsystem"));
      block.variable("x", 0, 10).start(1);
      fuel = fuel.plus(block.variable("u", 0, 5).start(1).pow(2));
      data.numericColumns()
          .forEach(column -> block.parameter(column.name(), row.getNumber(column.name())));
      block.minimize(
          "target_weight*(x - target)^2 + control_weight*u^2 + follow_weight*("
              + row.getString("follower")
              + " - u0)^2");
      outputs.add(block.formula("carry*x + gain*u + common_gain*u0"));
    }
    for (int i = 0; i < outputs.size(); i++) {
      Expr input = ring.formula(data.getString(i, "feeds") + ".x");
      ring.subjectTo("link" + (i + 1), outputs.get(i).equalTo(input));
    }
    ring.subjectTo("fuel", fuel.atMost(6));
    return ring;
  }

  /** One row for each setting. The published ones are cut off after 1,000 price updates. */
  public static Table table() {
    ThreeLevel published = new ThreeLevel().asPublished().maxIterations(PUBLISHED_UPDATES);
    var rows = new Rows();
    rows.add("default", new ThreeLevel(), true);
    rows.add("default inexact", new ThreeLevel().inexact(k -> 1.0 / k), true);
    rows.add("published d = 1/k", published.steps(k -> 1.0 / k), false);
    rows.add("published d = k^-0.6", published, false);
    rows.add("published d = k^-0.6 e = 1/k", published.inexact(k -> 1.0 / k), false);
    return rows.table;
  }

  public static void main(String[] args) {
    System.out.print(Csv.format(table()));
  }

  private static final class Rows {
    final Table table =
        Table.create(
            "three-level coordination of the ring",
            StringColumn.create("setting"),
            StringColumn.create("status"),
            IntColumn.create("price_updates"),
            IntColumn.create("block_solves"),
            DoubleColumn.create("objective"),
            DoubleColumn.create("bound"),
            DoubleColumn.create("mismatch"),
            DoubleColumn.create("u0"));

    /** Adds the figures of the run's last iteration. */
    void add(String setting, ThreeLevel method, boolean mustSolve) {
      Result result = method.solve(ring());
      if (result.status() != Status.SOLVED
          && (mustSolve || result.status() != Status.ITERATION_LIMIT)) {
        throw new IllegalStateException(setting + ": " + result.verdict());
      }
      Table last = result.iterations().last(1);
      table.stringColumn("setting").append(setting);
      table.stringColumn("status").append(result.status().name());
      table.intColumn("price_updates").append(result.iterationCount());
      table.intColumn("block_solves").append(Math.toIntExact(result.blockSolves()));
      table.doubleColumn("bound").append(result.bound());
      for (String column : List.of("objective", "mismatch", "u0")) {
        table.doubleColumn(column).append(last.doubleColumn(column).getDouble(0));
      }
    }
  }
}
