package dev.blockwise.method.ralgorithm;

import static dev.blockwise.method.ralgorithm.Models.assertSolves;
import static dev.blockwise.method.ralgorithm.Models.of;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import dev.blockwise.model.Variable;
import dev.blockwise.solve.Method;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Run;
import dev.blockwise.solve.Status;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RAlgorithmTest {
  private static String assertEnds(Status status, Method method, Model model) {
    Result result = method.solve(model);
    assertEquals(status, result.status(), () -> model.name() + ": " + result.verdict());
    return result.verdict();
  }

  private static String assertEnds(Status status, Model model) {
    return assertEnds(status, new RAlgorithm(), model);
  }

  private static Model plants() {
    return of("a=1:0:10 b=0:0:inf", "(a - 4)^2 + 2*(b - 5)^2", "a + b <= 6");
  }

  @Test
  void solvesTheClassicKinkedProblems() {
    assertSolves(2, of("x=2 y=2", "max(x^4 + y^2, (2-x)^2 + (2-y)^2, 2*exp(y - x))"));
    assertSolves(-3, of("x=1 y=1", "max(5*x + y, -5*x + y, x^2 + y^2 + 4*y)"));
    assertSolves(-1, of("x=0.8 y=0.6", "-x + 20*max(x^2 + y^2 - 1, 0)"));
    assertSolves(0, of("x=-1.2 y=1", "100*abs(y - x^2) + abs(1 - x)"));
  }

  @Test
  void solvesMaxquad() {
    var model = new Model("MAXQUAD");
    Expr[] x =
        IntStream.range(0, 10).mapToObj(j -> model.variable("x" + j).start(1)).toArray(Expr[]::new);
    model.minimize(
        Expr.max(
            IntStream.rangeClosed(1, 5).mapToObj(k -> maxquadPiece(k, x)).toArray(Expr[]::new)));
    assertEquals(-0.8414083, assertSolves(-0.8414083, model).objective(), 1e-7);
  }

  private static Expr maxquadPiece(int k, Expr[] x) {
    Expr piece = Expr.of(0);
    for (int i = 1; i <= 10; i++) {
      double diagonal = i * Math.abs(Math.sin(k)) / 10;
      for (int j = 1; j <= 10; j++) {
        double entry =
            i == j
                ? 0
                : Math.exp((double) Math.min(i, j) / Math.max(i, j))
                    * Math.cos(i * j)
                    * Math.sin(k);
        diagonal += Math.abs(entry);
        piece = piece.plus(x[i - 1].times(x[j - 1]).times(entry));
      }
      piece =
          piece
              .plus(x[i - 1].pow(2).times(diagonal))
              .minus(x[i - 1].times(Math.exp((double) i / k) * Math.sin(i * k)));
    }
    return piece;
  }

  @Test
  void solvesHockAndSchittkowskisProblemsWithCurvedEqualities() {
    assertSolves(0, of("x=-1.2 y=1", "(1 - x)^2", "10*(y - x^2) == 0"));
    assertSolves(-1, of("a=2 b=2 c=2 d=2", "-a", "b - a^3 - c^2 == 0", "a^2 - b - d^2 == 0"));
    assertSolves(
        17.0140173,
        of(
            "a=1:1:5 b=5:1:5 c=5:1:5 d=1:1:5",
            "a*d*(a + b + c) + c",
            "a*b*c*d >= 25",
            "a^2 + b^2 + c^2 + d^2 == 40"));
  }

  @Test
  void givesThePointThePricesAndATable() {
    Result result = assertSolves(6, plants());
    assertEquals(2, result.value("a"), 1e-4);
    assertEquals(4, result.price("c1"), 1e-3);
    assertTrue(result.verdict().contains("global"));
    assertEquals(
        List.of("iteration", "value", "best value", "violation", "penalty", "step", "evaluations"),
        result.iterations().columnNames());
    assertEquals(result.iterationCount() + 1, result.table("path").rowCount());
    assertEquals(-0.5, assertSolves(-1, of("x=0", "x", "-x^2 >= -1")).price("c1"), 1e-3);
    assertTrue(new RAlgorithm().start(plants()).step().text().contains("stretched the space"));
  }

  @Test
  void leavesStationaryPointsThatAreNoMinima() {
    assertSolves(-1, of("x=0:-1:1 y=0:-1:1", "x^2 - y^2"));
    assertSolves(-1, of("x=0:-1:1 y=0", "x^5 + y^2"));
    assertSolves(-1, of("x=0:-1:1", "-abs(x)"));
    assertSolves(-1, of("x=0:0:1 y=0:0:1 z=0:0:1", "-min(x, y, z)"));
    assertSolves(-1e-9, of("x=0:0:inf y=0:0:inf z=0:0:inf", "-x*y*z", "x + y + z <= 0.003"));
    assertSolves(
        0.99, of("x=1 y=0 z=0", "x^2 + 0.99e-4*y^2 + 3e4*z^2", "x^2 + 1e-4*y^2 + 1e4*z^2 == 1"));
    assertSolves(1, of("x=0 y=0", "x^2 + 2*y^2", "x^2 + y^2 == 1"));
  }

  @Test
  void copesWithScalesAndWithTheEdgesOfDomains() {
    assertSolves(-1e3, of("x=0:-1e12:0 y=0", "1e-9*x + abs(y - 1)"));
    assertSolves(-1e22, of("x=0", "-x", "x <= 1e22"));
    assertSolves(1e9, of("x=0", "x", "x >= 1e9"));
    assertSolves(-Math.log(2), of("x=0:0:1 y=0:0:1", "x*log(x) + y*log(y)", "x + y == 1"));
    assertSolves(-5, of("x=0:0:inf y=0:0:inf", "-3*sqrt(x) - 4*sqrt(y)", "x + y <= 1"));
    assertSolves(1, of("x=0 y=0", "x + y - 10 - log(x + y - 10) + (x - y)^2"));
    assertSolves(4, of("x=2:2:2", "x^2"));
  }

  @Test
  void reportsInfeasibleOnlyWithAProof() {
    assertTrue(
        assertEnds(Status.INFEASIBLE, of("x=0 y=0", "x", "x^2 + y^2 == 1", "x >= 3"))
            .contains("\"c1\", \"c2\""));
    assertEnds(Status.INFEASIBLE, of("x=0 y=0", "-y", "x >= 1", "x <= 0"));
    assertEnds(Status.INFEASIBLE, of("x=0 y=0", "-x", "x - y >= 1", "x - y <= 0"));
    assertTrue(
        assertEnds(Status.STALLED, of("x=0", "x", "sin(x) >= 2"))
            .contains("appears to be infeasible"));
  }

  @Test
  void reportsUnboundedOnlyAlongFeasiblePoints() {
    assertEnds(Status.UNBOUNDED, of("x=0 y=0", "-x", "x - 3*y == 1"));
    assertEnds(Status.UNBOUNDED, of("x=0 y=0", "-x", "y >= x^2"));
    assertEnds(Status.UNBOUNDED, of("x=1", "-log(x)"));
    assertEnds(Status.UNBOUNDED, of("x=0", "-exp(x)"));
    assertSolves(-1, of("x=1 y=1", "-x", "x*y <= 1", "y >= 1", "x >= 0"));
    assertSolves(0.1, of("x=0:0:inf y=0:0:inf", "0.1*x - 0.3*y", "x - 3*y >= 1"));
  }

  @Test
  void stallsWhereThereIsNoOptimumToProve() {
    assertTrue(assertEnds(Status.STALLED, of("x=1:1:inf", "1/x")).contains("not to be attained"));
    assertTrue(assertEnds(Status.STALLED, of("x=0", "sqrt(-1 - x^2)")).contains("sqrt"));
    assertEnds(Status.STALLED, of("x=1:0:inf", "log(x)"));
    assertEnds(Status.STALLED, of("x=2 y=0", "1000 + (x - y)^1.5 + x - y + x^2"));
  }

  @Test
  void aFixedPenaltyWorksOnlyAboveThePrice() {
    assertTrue(
        assertEnds(Status.STALLED, new RAlgorithm().penalty(3), plants()).contains("not exact"));
    assertTrue(
        assertEnds(Status.STALLED, new RAlgorithm().asPublished().penalty(3), plants())
            .contains("not exact"));
    assertEnds(Status.SOLVED, new RAlgorithm().penalty(5), plants());
    assertEnds(Status.SOLVED, new RAlgorithm().asPublished(), plants());
    assertEnds(
        Status.SOLVED,
        new RAlgorithm().asPublished(),
        of("x=4 y=3", "abs(x + y) + 10 * abs(x - 2*y)"));
    assertEnds(Status.STALLED, new RAlgorithm().asPublished(), of("x=0:-1:1 y=1", "y^2 - x^2"));
    assertThrows(IllegalArgumentException.class, () -> new RAlgorithm().dilation(1));
  }

  @Test
  void theSubgradientMethodFollowsItsRule() {
    Model ravine = of("x=10 y=1", "abs(x) + 20*abs(y)");
    assertEnds(Status.ITERATION_LIMIT, new Subgradient(), ravine);
    assertEnds(
        Status.SOLVED,
        new Subgradient().step((k, value, norm) -> value / norm).maxIterations(20_000),
        ravine);
    Result steps = new Subgradient().step(k -> k).maxIterations(3).solve(of("x=10", "abs(x)"));
    assertArrayEquals(
        new double[] {9, 7, 4}, steps.iterations().doubleColumn("value").asDoubleArray());
    assertTrue(
        assertEnds(Status.STALLED, new Subgradient().step(k -> -1), ravine).contains("step rule"));
    assertEnds(Status.STALLED, new Subgradient(), of("x=0", "cos(x)"));
  }

  @Test
  void goesOnAfterInterruptsAnywhere() {
    for (int period : new int[] {47, 61, 83}) {
      var calls = new AtomicInteger();
      var model = new Model("interrupted");
      Variable x = model.variable("x", 0, 9);
      Variable y = model.variable("y");
      ToDoubleFunction<double[]> value =
          v -> {
            if (calls.incrementAndGet() % period == 0 && calls.get() < 2000) {
              Thread.currentThread().interrupt();
            }
            return v[0] + v[1] * v[1];
          };
      model
          .minimize(Expr.function("f", value, v -> new double[] {1, 2 * v[1]}, x, y))
          .subjectTo("c", "y >= 2");
      Run run = new RAlgorithm().start(model);
      while (!run.isFinished()) {
        run.finish();
        Thread.interrupted();
      }
      assertEquals(Status.SOLVED, run.finish().status());
      assertEquals(4, run.finish().objective(), 1e-6);
    }
  }
}
