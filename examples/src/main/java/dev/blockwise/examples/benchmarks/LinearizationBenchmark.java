package dev.blockwise.examples.benchmarks;

import dev.blockwise.method.linearization.Linearization;
import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import dev.blockwise.solve.Method;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Run;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Solves a model of many nonlinear plants, and prints one CSV row. {@code linearization.py} states
 * the same model for IPOPT.
 */
public final class LinearizationBenchmark {
  private static final int PRODUCTS = 5;
  private static final int RESOURCES = 5;
  private static final double MEGABYTE = 1 << 20;

  private LinearizationBenchmark() {}

  /** Takes the number of plants, the number of threads and the number of timed solves. */
  public static void main(String[] arguments) {
    Model model = plants(Integer.parseInt(arguments[0]));
    Method method = new Linearization().threads(Integer.parseInt(arguments[1]));
    double first = Double.NaN;
    double best = Double.POSITIVE_INFINITY;
    for (int solve = 0; solve < Integer.parseInt(arguments[2]); solve++) {
      long began = System.nanoTime();
      method.solve(model);
      double seconds = (System.nanoTime() - began) / 1e9;
      first = solve == 0 ? seconds : first;
      best = Math.min(best, seconds);
    }
    Run run = method.start(model);
    run.step();
    run.step();
    double held = liveMegabytes();
    Result result = run.finish();
    System.out.println("status,objective,violation,iterations,first,seconds,megabytes");
    System.out.println(
        Stream.of(
                result.status(),
                result.objective(),
                result.violation(),
                result.iterationCount(),
                first,
                best,
                held)
            .map(String::valueOf)
            .collect(Collectors.joining(",")));
  }

  private static double liveMegabytes() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed() / MEGABYTE;
  }

  /**
   * Each plant has concave revenues, a cost of congestion that joins its five products, and a
   * curved capacity. Three of the shared resources are used linearly, and two quadratically.
   */
  static Model plants(int count) {
    var model = new Model(count + " plants");
    List<List<Expr>> uses = Stream.<List<Expr>>generate(ArrayList::new).limit(RESOURCES).toList();
    for (int i = 0; i < count; i++) {
      int number = i;
      Block plant = model.block("plant" + i);
      Expr[] x = new Expr[PRODUCTS];
      Arrays.setAll(x, j -> plant.variable("x" + j, 0, 10).start(1));
      Expr revenue = Expr.sum(PRODUCTS, j -> x[j].plus(1).log().times(2 + 8 * datum(number, j)));
      Expr cost = Expr.sum(PRODUCTS, j -> x[j].pow(2).times(0.1 + 0.4 * datum(number, 5 + j)));
      plant.minimize(cost.plus(Expr.sum(x).times(0.2).exp()).minus(revenue));
      plant.subjectTo(
          "capacity", Expr.sum(PRODUCTS, j -> x[j].pow(2)).atMost(4 + 8 * datum(i, 10)));
      for (int k = 0; k < RESOURCES; k++) {
        for (int j = 0; j < PRODUCTS; j++) {
          double rate = (j == k ? 2 : 0.5) * datum(i, 11 + PRODUCTS * k + j);
          uses.get(k).add((k < 3 ? x[j] : x[j].pow(2)).times(rate));
        }
      }
    }
    for (int k = 0; k < RESOURCES; k++) {
      model.subjectTo("resource" + k, Expr.sum(uses.get(k)).atMost(1.5 * count));
    }
    return model;
  }

  /** A number in [0, 1) that Python computes alike. */
  private static double datum(int plant, int index) {
    return (plant + 1) * Math.sqrt(index + 2.1) % 1;
  }
}
