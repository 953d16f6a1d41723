package dev.blockwise.method.linearization;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.blockwise.method.RandomTrees;
import dev.blockwise.method.undecomposed.Undecomposed;
import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Among many blocks, small ones take turns with the working memory, and must not notice. */
class ManyBlocksTest {
  private static final int COPIES = 70;

  /** Three blocks of one size, with no row, one and two, and so many copies of each. */
  private static Model copies(int count, double start) {
    var model = new Model("copies");
    List<Expr> uses = new ArrayList<>();
    for (int b = 0; b < 3 * count; b++) {
      Block block = model.block("B" + b);
      block.variable("x", 0, 1.2).start(start);
      block.variable("y", 0.5, 4).start(start);
      block.parameter("t", 1 + b % 3);
      block.minimize("(x - t)^2 + exp(x - y) + (y - t + 2)^2");
      if (b % 3 > 0) {
        block.subjectTo("disc", "x^2 + y^2 <= 2");
      }
      if (b % 3 > 1) {
        block.subjectTo("line", "y - x >= 0.1");
      }
      uses.add(block.formula("x + y"));
    }
    model.subjectTo("stock", Expr.sum(uses).atMost(4.0 * count));
    return model;
  }

  @Test
  void manyCopiesHaveTheAnswerOfOne() {
    Result one = new Linearization().solve(copies(1, 1));
    for (double start : new double[] {0, 1, 4}) {
      Result many = new Linearization().solve(copies(COPIES, start));
      assertEquals(Status.SOLVED, many.status(), many::verdict);
      assertEquals(one.objective(), many.objective() / COPIES, 1e-7);
      assertEquals(one.price("stock"), many.price("stock"), 1e-5);
      assertEquals(one.price("B2.line"), many.price("B200.line"), 1e-5);
      assertEquals(one.value("B1.x"), many.value("B199.x"), 1e-6);
    }
  }

  @Test
  void soHaveCopiesThatATermJoins() {
    Result one = new Linearization().solve(joined(1));
    Result many = new Linearization().solve(joined(COPIES));
    assertEquals(Status.SOLVED, many.status(), many::verdict);
    assertEquals(one.objective(), many.objective() / COPIES, 1e-7);
  }

  private static Model joined(int count) {
    Model model = copies(count, 1);
    Expr mean = Expr.sum(3 * count, b -> model.formula("B" + b + ".y")).over(count);
    model.minimize(mean.minus(1).pow(2).times(count));
    return model;
  }

  @Test
  void asPublishedManyCopiesHaveTheDualFunctionAndOptimumOfOne() {
    Model one = copies(1, 1);
    Model many = copies(COPIES, 1);
    Coordination few = Coordination.of(one);
    Coordination all = Coordination.of(many);
    assertEquals(few.value(0.7), all.value(0.7) / COPIES, 1e-12);
    assertEquals(few.hessian(0.7)[0][0], all.hessian(0.7)[0][0] / COPIES, 1e-12);
    var method = new Linearization().asPublished().tolerance(1e-5);
    assertEquals(method.solve(one).objective(), method.solve(many).objective() / COPIES, 1e-4);
  }

  /** Every y is at least 0.5, so the blocks need 1.5 a copy. */
  @Test
  void aStockBelowTheBoundsIsInfeasible() {
    Model model = copies(COPIES, 4);
    Expr used = Expr.sum(3 * COPIES, b -> model.formula("B" + b + ".y"));
    model.subjectTo("less", used.atMost(1.4 * COPIES));
    Result result = new Linearization().solve(model);
    assertEquals(Status.INFEASIBLE, result.status(), result::verdict);
  }

  /** The least of (x - t)^2 with a mean of 0 has x = t - 1, and so costs 1 a block. */
  @Test
  void blocksThatCallFunctionsKeepTheirOwn() {
    var model = new Model("calls");
    List<Expr> all = new ArrayList<>();
    for (int b = 0; b < 3 * COPIES; b++) {
      double target = b % 3;
      Block block = model.block("B" + b);
      Expr x = block.variable("x", -5, 5);
      block.minimize(
          Expr.function(
              "miss", v -> Math.pow(v[0] - target, 2), v -> new double[] {2 * (v[0] - target)}, x));
      all.add(x);
    }
    model.subjectTo("mean", Expr.sum(all).equalTo(0));
    Result result = new Linearization().solve(model);
    assertEquals(3 * COPIES, result.objective(), 1e-6);
    assertEquals(1, result.value("B200.x"), 1e-6);
  }

  /** Linear blocks are degenerate, have dependent rows, and give H sharp bends. */
  @Test
  void randomLinearBlocksHaveTheOptimumOfTheSimplexMethod() {
    for (int seed = 0; seed < 12; seed++) {
      Model model = RandomTrees.manyBlocks(seed, 250, seed % 3);
      Result expected = new Undecomposed().solve(model);
      Result found = new Linearization().solve(model);
      assertEquals(Status.SOLVED, found.status(), "seed " + seed + ": " + found.verdict());
      double tolerance = 1e-6 * Math.abs(expected.objective());
      assertEquals(expected.objective(), found.objective(), tolerance, "seed " + seed);
    }
  }

  @Test
  void whoBorrowedAProgramBeforeChangesNoDigit() {
    Model model = copies(COPIES, 4);
    Result alone = new Linearization().threads(1).solve(model);
    Result shared = new Linearization().threads(4).solve(model);
    assertEquals(alone.objective(), shared.objective());
    assertEquals(alone.price("stock"), shared.price("stock"));
    assertEquals(alone.blockSolves(), shared.blockSolves());
  }
}
