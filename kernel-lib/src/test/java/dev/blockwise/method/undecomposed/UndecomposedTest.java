package dev.blockwise.method.undecomposed;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.model.Model;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import org.junit.jupiter.api.Test;

class UndecomposedTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** Hillier and Lieberman's Wyndor Glass problem: 36 at (2, 6), with prices 0, 1.5 and 1. */
  private static Model glass() {
    var model = new Model("glass");
    model.variable("doors", 0, INFINITY);
    model.variable("windows", 0, INFINITY);
    model.maximize("3*doors + 5*windows + 100");
    model.subjectTo("plant 1", "doors <= 4");
    model.subjectTo("plant 2", "2*windows <= 12");
    model.subjectTo("plant 3", "3*doors + 2*windows <= 18");
    return model;
  }

  @Test
  void solvesALinearModelWithItsPrices() {
    Result result = new Undecomposed().solve(glass());
    assertEquals(Status.SOLVED, result.status());
    assertEquals(136, result.objective(), 1e-9);
    assertEquals(136, result.bound(), 1e-9);
    assertEquals(2, result.value("doors"), 1e-9);
    assertEquals(0, result.price("plant 1"), 1e-9);
    assertEquals(1.5, result.price("plant 2"), 1e-9);
    assertEquals(1, result.price("plant 3"), 1e-9);
  }

  @Test
  void namesTheConstraintsInConflict() {
    Model model = glass();
    model.subjectTo("order", "windows >= 7");
    Result result = new Undecomposed().solve(model);
    assertEquals(Status.INFEASIBLE, result.status());
    assertTrue(result.verdict().contains("\"plant 2\", \"order\""), result.verdict());
  }

  @Test
  void namesTheVariablesThatRunAway() {
    var model = new Model("open");
    model.variable("x", 0, 1);
    model.variable("y");
    model.minimize("x - y");
    Result result = new Undecomposed().solve(model);
    assertEquals(Status.UNBOUNDED, result.status());
    assertTrue(result.verdict().contains("moves y."), result.verdict());
  }

  @Test
  void anEmptyModelIsSolvedByItsConstant() {
    var model = new Model("empty");
    model.minimize("7");
    assertEquals(7, new Undecomposed().solve(model).objective());
  }
}
