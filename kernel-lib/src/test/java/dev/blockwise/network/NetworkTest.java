package dev.blockwise.network;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.method.ralgorithm.RAlgorithm;
import dev.blockwise.model.Evaluator;
import dev.blockwise.model.ModelException;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class NetworkTest {
  /** Avriel and Williams's three heat exchangers, which warm a stream from 100 to 500 degrees. */
  private static Network exchangers() {
    var train = new Network("heat exchangers").parameter("flow", 1e5);
    train.variable("t1").start(450);
    train.variable("t2").start(50);
    train.parameter("t0", 100).parameter("t3", 500);
    double[] hot = {300, 400, 600};
    double[] transfer = {120, 80, 40};
    for (int k = 3; k >= 1; k--) {
      train
          .block("e" + k)
          .input("cold", k == 1 ? "t0" : "e" + (k - 1) + ".leaves")
          .input("warm", "t" + k)
          .domain(
              "range",
              Domain.polyhedron(new double[][] {{1, -1}, {0, 1}}, new double[] {0, hot[k - 1] - 5}),
              "cold",
              "warm")
          .parameter("hot", hot[k - 1])
          .parameter("u", transfer[k - 1])
          .output("area", "flow * (warm - cold) / (u * (hot - warm))")
          .output("leaves", "warm");
    }
    return train.minimize("e1.area + e2.area + e3.area");
  }

  /** Two blocks on round domains. The lambda fails the test if it is called outside its own. */
  private static Network rounded(boolean withJacobian, AtomicInteger jacobians) {
    var net = new Network("rounded");
    net.variable("a");
    net.variable("b");
    UnaryOperator<double[]> function =
        x -> {
          assertTrue(x[0] * x[0] + x[1] * x[1] <= 1);
          return new double[] {Math.exp(x[0]) * x[1], x[0] - x[1] * x[1]};
        };
    NetworkBlock first =
        net.block("first")
            .input("u", "a")
            .input("v", "b")
            .domain("disc", Domain.ball(new double[2], 1), "u", "v");
    if (withJacobian) {
      first.outputs(
          List.of("p", "q"),
          function,
          x -> {
            jacobians.incrementAndGet();
            return new double[][] {{Math.exp(x[0]) * x[1], Math.exp(x[0])}, {1, -2 * x[1]}};
          });
    } else {
      first.outputs(List.of("p", "q"), function);
    }
    net.block("second")
        .input("p", "first.p")
        .input("q", "first.q")
        .domain(
            "oval",
            Domain.ellipsoid(new double[][] {{2, 1}, {1, 3}}, new double[] {0.5, 0}, 1),
            "p",
            "q")
        .output("f", "sin(p) + p * q - q");
    return net.minimize("second.f + first.p");
  }

  private static void assertFails(Runnable mistake, String... words) {
    String message = String.valueOf(assertThrows(ModelException.class, mistake::run).getMessage());
    Arrays.stream(words).forEach(word -> assertTrue(message.contains(word), message));
  }

  @Test
  void theExtendedReductionDesignsHeatExchangersFromOutsideTheirDomains() {
    Result result = new RAlgorithm().solve(exchangers().extended());
    assertEquals(Status.SOLVED, result.status());
    // The optimum of Hock and Schittkowski's problem 106, which is this train.
    assertEquals(7049.24802, result.objective(), 1e-6 * 7049);
    assertEquals(182.0177, result.value("t1"), 1e-2);
  }

  @Test
  void theDirectReductionNamesTheBlockWhoseDomainWasLeft() {
    Evaluator direct = exchangers().direct().evaluator();
    assertTrue(Double.isNaN(direct.objective(200, 398)));
    assertTrue(
        direct.whyUndefined(200, 398).orElseThrow().contains("block e2 has left its domain"));
    assertTrue(direct.whyUndefined(299, 398).orElseThrow().contains("block e1 "));
    assertEquals(1e7 / 12000 + 1e7 / 8000 + 5000, direct.objective(200, 300), 1e-9);
    assertEquals(
        direct.objective(200, 300), exchangers().extended().evaluator().objective(200, 300), 1e-9);
    Result stopped = new RAlgorithm().asPublished().solve(exchangers().direct());
    assertEquals(Status.STALLED, stopped.status());
    assertTrue(stopped.verdict().contains("block e1"));
  }

  @Test
  void gradientsMatchFiniteDifferencesInsideAndOutsideTheDomains() {
    var random = new Random(3);
    var jacobians = new AtomicInteger();
    for (boolean exact : new boolean[] {true, false}) {
      Evaluator at = rounded(exact, jacobians).extended().evaluator();
      for (int trial = 0; trial < 150; trial++) {
        double a = random.nextGaussian();
        double b = random.nextGaussian();
        jacobians.set(0);
        double[] gradient = at.gradient(a, b);
        assertEquals(exact ? 1 : 0, jacobians.get());
        assertEquals(
            (at.objective(a + 1e-6, b) - at.objective(a - 1e-6, b)) / 2e-6, gradient[0], 1e-6);
        assertEquals(
            (at.objective(a, b + 1e-6) - at.objective(a, b - 1e-6)) / 2e-6, gradient[1], 1e-6);
      }
    }
  }

  @Test
  void neitherReductionCallsALambdaOutsideItsDomain() {
    Network net = rounded(false, new AtomicInteger());
    Result differenced = new RAlgorithm().solve(net.extended());
    assertEquals(Status.SOLVED, differenced.status());
    Result exact = new RAlgorithm().solve(rounded(true, new AtomicInteger()).extended());
    assertEquals(exact.objective(), differenced.objective(), 1e-7);
    assertTrue(Double.isNaN(net.direct().evaluator().objective(3, 4)));
    assertEquals(4, net.extended().evaluator().excess("first.disc", 3, 4), 1e-12);
  }

  @Test
  void mistakesNameTheBlocks() {
    var loop = new Network("loop");
    loop.block("pump").input("in", "tank.out").output("out", "in");
    loop.block("pipe").input("in", "pump.out").output("out", "in");
    NetworkBlock tank = loop.block("tank").input("in", "pipe.out");
    assertFails(loop::extended, "block pump", "tank.out");
    assertFails(() -> tank.domain("level", Domain.interval(2, 1), "in"), "block tank", "empty");
    assertFails(() -> tank.domain("level", Domain.interval(0, 1), "inn"), "block tank", "\"in\"");
    assertFails(() -> tank.domain("level", Domain.ball(new double[2], 1), "in"), "2 coordinates");
    assertFails(() -> tank.output("out", "in + z"), "tank", "z");
    tank.output("out", "in");
    assertFails(loop::direct, "pump -> pipe -> tank -> pump");
    assertEquals(2, loop.page().parts().size());
  }

  @Test
  void aLambdaOfTheWrongShapeIsNamed() {
    var net = new Network("short");
    net.variable("x");
    net.block("box").input("u", "x").outputs(List.of("a", "b"), x -> x);
    assertFails(
        () -> net.minimize("box.a").direct().evaluator().objective(1), "block box", "Give 2");
  }
}
