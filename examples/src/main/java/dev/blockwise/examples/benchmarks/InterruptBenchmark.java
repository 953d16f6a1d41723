package dev.blockwise.examples.benchmarks;

import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import dev.blockwise.model.Variable;
import dev.blockwise.solve.Method;
import dev.blockwise.solve.Run;
import dev.blockwise.solve.Status;
import dev.blockwise.teach.Methods;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** How long each method takes to stop after an interrupt, on the largest model that it takes. */
public final class InterruptBenchmark {
  private static final int[] DELAYS_IN_MILLISECONDS = {50, 300, 1200};

  private InterruptBenchmark() {}

  /** Products are stocked first, and then sold over one shared counter in each scenario. */
  private static Model shop(int products, int scenarios) {
    var random = new Random(1);
    var model = new Model(products + " products in " + scenarios + " scenarios");
    List<Variable> stock =
        IntStream.range(0, products).mapToObj(j -> model.variable("stock" + j, 0, 100)).toList();
    model.minimize(Expr.sum(stock));
    for (int s = 0; s < scenarios; s++) {
      Block day = model.block("day" + s).weight(1.0 / scenarios);
      List<Variable> sold =
          IntStream.range(0, products)
              .mapToObj(j -> day.variable("sold" + j, 0, 100 * random.nextDouble()))
              .toList();
      day.minimize(Expr.sum(sold, x -> x.times(-2 - random.nextDouble())));
      day.subjectTo("counter", Expr.sum(sold).atMost(30 * products));
      for (int j = 0; j < products; j++) {
        day.subjectTo("stock" + j, sold.get(j).atMost(stock.get(j)));
      }
    }
    return model;
  }

  /** The milliseconds from an interrupt to the run's return; negative if it had already ended. */
  private static long latency(Run run, int delay) throws InterruptedException {
    Status[] status = {Status.SOLVED};
    Thread solver = new Thread(() -> status[0] = run.finish().status());
    solver.start();
    solver.join(delay);
    long interrupted = System.nanoTime();
    solver.interrupt();
    solver.join();
    return status[0] == Status.INTERRUPTED ? (System.nanoTime() - interrupted) / 1_000_000 : -1;
  }

  public static void main(String[] arguments) throws InterruptedException {
    List<Model> models = List.of(shop(20, 2000), shop(10, 150), shop(2, 3));
    System.out.println("method,model,interrupts,slowest stop in ms");
    for (Method method : Methods.all()) {
      Model model =
          models.stream().filter(m -> method.objection(m).isEmpty()).findFirst().orElseThrow();
      Run run = method.start(model);
      long slowest = 0;
      int interrupts = 0;
      for (int delay : DELAYS_IN_MILLISECONDS) {
        long latency = latency(run, delay);
        slowest = Math.max(slowest, latency);
        interrupts += latency >= 0 ? 1 : 0;
      }
      System.out.println(method.name() + "," + model.name() + "," + interrupts + "," + slowest);
    }
  }
}
