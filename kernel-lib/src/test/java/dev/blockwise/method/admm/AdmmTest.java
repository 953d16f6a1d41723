package dev.blockwise.method.admm;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.model.Model;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Run;
import dev.blockwise.solve.Status;
import dev.blockwise.solve.Step;
import org.junit.jupiter.api.Test;

class AdmmTest {

  private static Model opinions(String... costs) {
    var model = new Model("opinions");
    model.variable("z");
    for (int b = 0; b < costs.length; b++) {
      model.block("B" + b).minimize(costs[b]);
    }
    return model;
  }

  @Test
  void textbookStepsFollowTheHandCalculation() {
    // With rho = 2 the copies answer 1 and 3, then 2.5 and 3.5.
    Run run = new Admm().penalty(2).start(opinions("(z - 2)^2", "(z - 6)^2"));
    Step first = run.step();
    assertEquals(2, first.value("z"), 1e-9);
    assertEquals(Math.sqrt(2), first.value("primal residual"), 1e-9);
    assertEquals(4 * Math.sqrt(2), first.value("dual residual"), 1e-9);
    assertEquals(3, run.step().value("z"), 1e-9);
    assertEquals(4, run.finish().value("z"), 1e-5);
  }

  @Test
  void findsAMedianAndALassoEstimate() {
    assertEquals(
        2, new Admm().solve(opinions("abs(z - 1)", "abs(z - 2)", "abs(z - 90)")).value("z"), 1e-4);
    Model lasso = opinions("(z - 2)^2", "(z - 6)^2");
    lasso.minimize("4*abs(z)");
    Result result = new Admm().solve(lasso);
    assertEquals(3, result.value("z"), 1e-4);
    assertEquals(22, result.bound(), 1e-4);
  }

  @Test
  void agreementUnderAHugePenaltyIsNoSolution() {
    Result result =
        new Admm().penalty(1e9).maxIterations(50).solve(opinions("(z - 2)^2", "(z - 6)^2"));
    assertEquals(Status.ITERATION_LIMIT, result.status());
  }

  @Test
  void followsAndChecksAPenaltyRule() {
    Model model = opinions("(z - 2)^2", "(z - 6)^2");
    Result doubling =
        new Admm().penaltyRule(1, (k, rho, primal, dual) -> 2 * rho).maxIterations(3).solve(model);
    assertArrayEquals(
        new double[] {1, 2, 4}, doubling.iterations().doubleColumn("rho").asDoubleArray());
    assertThrows(
        IllegalArgumentException.class,
        () -> new Admm().penaltyRule(1, (k, rho, p, d) -> 0).solve(model));
    assertThrows(IllegalArgumentException.class, () -> new Admm().penalty(-1));
    assertTrue(new Admm().objection(opinions("z^2", "-abs(z)")).orElseThrow().contains("abs(z)"));
  }

  /** The parabola y = x^2 is feasible for ever, but no straight ray follows it. */
  @Test
  void aBlockThatRunsOffAlongACurveIsEvidenceAndNoProof() {
    Model model = opinions("(z - 2)^2", "(z - 6)^2");
    var open = model.block("open");
    open.variable("x");
    open.variable("y");
    open.minimize("-x");
    open.subjectTo("curve", "x^2 <= y");
    Result result = new Admm().solve(model);
    assertEquals(Status.UNBOUNDED, result.status(), result::verdict);
    assertTrue(result.verdict().contains("no proof"), result::verdict);
  }
}
