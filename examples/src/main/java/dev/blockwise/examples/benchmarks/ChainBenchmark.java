package dev.blockwise.examples.benchmarks;

import dev.blockwise.examples.ChainExample;
import dev.blockwise.io.Datasets;
import dev.blockwise.method.ralgorithm.RAlgorithm;
import dev.blockwise.model.Model;
import dev.blockwise.solve.Result;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * Times the r-algorithm on the chains, and prints CSV. {@code chain.py} does the same for IPOPT.
 */
public final class ChainBenchmark {
  private static final int PIECES = 10;

  private record Case(int variant, int links, Model model) {}

  private ChainBenchmark() {}

  /** Takes the number of passes over the 22 cases. Each case reports its least processor time. */
  public static void main(String[] arguments) {
    Table links = Datasets.table("chain-links.csv");
    List<Case> small = new ArrayList<>();
    List<Case> large = new ArrayList<>();
    for (int variant = 1; variant <= 2; variant++) {
      for (int n = 15; n <= 25; n++) {
        small.add(new Case(variant, n, ChainExample.network(links.first(n), variant).extended()));
      }
      large.add(
          new Case(
              variant,
              PIECES * links.rowCount(),
              ChainExample.network(divided(links), variant).extended()));
    }
    System.out.println("variant,links,status,span,evaluations,milliseconds");
    time(small, Integer.parseInt(arguments[0]));
    time(large, 1);
  }

  /** Each link cut into equal pieces, of which the first keeps the ceiling. */
  private static Table divided(Table links) {
    Table pieces = links.emptyCopy();
    for (int k = 0; k < PIECES * links.rowCount(); k++) {
      pieces.addRow(k / PIECES, links);
      for (String shared : List.of("length", "hinge_mass")) {
        pieces.doubleColumn(shared).set(k, pieces.doubleColumn(shared).getDouble(k) / PIECES);
      }
      if (k % PIECES > 0) {
        pieces.doubleColumn("start_ceiling").setMissing(k);
      }
    }
    return pieces;
  }

  private static void time(List<Case> cases, int passes) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    double[] least = new double[cases.size()];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int pass = 1; pass <= passes; pass++) {
      for (int k = 0; k < least.length; k++) {
        Case chain = cases.get(k);
        long began = clock.getCurrentThreadCpuTime();
        Result result = new RAlgorithm().solve(chain.model());
        least[k] = Math.min(least[k], (clock.getCurrentThreadCpuTime() - began) / 1e6);
        if (pass == passes) {
          long evaluations = (long) result.iterations().numberColumn("evaluations").max();
          System.out.println(
              Stream.of(
                      chain.variant(),
                      chain.links(),
                      result.status(),
                      result.objective(),
                      evaluations,
                      least[k])
                  .map(String::valueOf)
                  .collect(Collectors.joining(",")));
        }
      }
    }
  }
}
