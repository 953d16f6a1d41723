package dev.blockwise.examples;

import dev.blockwise.io.Csv;
import dev.blockwise.io.Datasets;
import dev.blockwise.method.ralgorithm.RAlgorithm;
import dev.blockwise.model.Model;
import dev.blockwise.network.Domain;
import dev.blockwise.network.Network;
import dev.blockwise.network.NetworkBlock;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/**
 * Laptin and Kroshko's experiment: the widest span of a hanging chain of 15 to 25 links, without
 * (variant 1) and with (variant 2) ceilings on the hinges, by the extended reduction.
 */
public final class ChainExample {
  private static final double EXTRA_MASS = 100;
  private static final double FIRST_MASSES = 20;

  private ChainExample() {}

  /**
   * The chain of the links in a table laid out as {@code chain-links.csv}, at the paper's start.
   */
  public static Network network(Table links, int variant) {
    int n = links.rowCount();
    var chain = new Network("chain of " + n + " links, variant " + variant).parameter("g", 10);
    chain.variable("fx", 0, Double.POSITIVE_INFINITY).start(10);
    chain.variable("fy").start(-3000);
    for (int k = 1; k <= n; k++) {
      double start = k <= 2 ? FIRST_MASSES : (EXTRA_MASS - 2 * FIRST_MASSES) / (n - 2);
      chain.variable("m" + k, 0, Double.POSITIVE_INFINITY).start(start);
      addLink(chain, k, links, variant);
    }
    String masses =
        IntStream.rangeClosed(1, n).mapToObj(k -> "m" + k).collect(Collectors.joining(" + "));
    return chain.subjectTo("mass", masses + " >= " + EXTRA_MASS).maximize("link" + n + ".x_end");
  }

  private static void addLink(Network chain, int k, Table links, int variant) {
    NetworkBlock link = chain.block("link" + k).input("extra", "m" + k);
    if (k == 1) {
      link.input("fx", "fx").input("fy", "fy").input("x", 0).input("y", 15);
    } else {
      String before = "link" + (k - 1);
      link.input("fx", before + ".fx_next").input("fy", before + ".fy_next");
      link.input("x", before + ".x_end").input("y", before + ".y_end");
    }
    double strength = links.doubleColumn("strength").getDouble(k - 1);
    double ceiling = links.doubleColumn("start_ceiling").getDouble(k - 1);
    link.domain("strength", Domain.ball(new double[2], strength), "fx", "fy");
    if (variant == 2 && !Double.isNaN(ceiling)) {
      link.domain("ceiling", Domain.interval(Double.NEGATIVE_INFINITY, ceiling), "y");
    }
    link.parameter("length", links.doubleColumn("length").getDouble(k - 1))
        .parameter("mass", links.doubleColumn("hinge_mass").getDouble(k - 1))
        .output("tension", "sqrt(fx^2 + fy^2)")
        .output("x_end", "x + length * fx / tension")
        .output("y_end", "y + length * fy / tension")
        .output("fx_next", "fx")
        .output("fy_next", "fy + g * (mass + extra)");
  }

  /** One row for each of the 22 cases. The time is that of the solve alone. */
  public static Table table() {
    Table links = Datasets.table("chain-links.csv");
    var variants = IntColumn.create("variant");
    var counts = IntColumn.create("links");
    var spans = DoubleColumn.create("span");
    var violations = DoubleColumn.create("violation");
    var times = DoubleColumn.create("milliseconds");
    for (int variant = 1; variant <= 2; variant++) {
      for (int n = 15; n <= 25; n++) {
        Model model = network(links.first(n), variant).extended();
        Result result = new RAlgorithm().solve(model);
        if (result.status() != Status.SOLVED) {
          throw new IllegalStateException(model.name() + ": " + result.verdict());
        }
        variants.append(variant);
        counts.append(n);
        spans.append(result.objective());
        violations.append(result.violation());
        times.append(Math.round(result.seconds() * 1e4) / 10.0);
      }
    }
    return Table.create("The chain of hinges", variants, counts, spans, violations, times);
  }

  public static void main(String[] args) {
    System.out.print(Csv.format(table()));
  }
}
