package dev.blockwise.model.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.blockwise.model.Block;
import dev.blockwise.model.Criterion;
import dev.blockwise.model.Model;
import dev.blockwise.model.Variable;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A stale copy of a model would be solved without complaint, so every edit is tried. */
class CompiledOnceTest {
  private static void assertEachIsSeen(Model model, List<Runnable> edits) {
    for (int k = 0; k < edits.size(); k++) {
      Problem before = Problem.of(model);
      assertSame(before, Problem.of(model));
      edits.get(k).run();
      assertNotSame(before, Problem.of(model), "edit " + k);
    }
  }

  @Test
  void everyEditOfADeepBlockMakesANewProblem() {
    var model = new Model("edited");
    Block block = model.block("A").block("B");
    Block bare = model.block("bare");
    Variable x = block.variable("x", 0, 10);
    assertEachIsSeen(
        model,
        List.of(
            () -> block.block("C"),
            () -> block.weight(2),
            () -> block.variable("y"),
            () -> block.parameter("p", 1),
            () -> block.parameter("p", 2),
            () -> block.minimize("p*x"),
            () -> block.subjectTo("c", "x <= y"),
            () -> x.start(3),
            () -> x.step(2),
            x::integer,
            () -> BlockData.of(bare).share(LinearData.EMPTY, false)));
  }

  @Test
  void aProblemAndACopyKeepTheParametersOfTheirMoment() {
    var model = new Model("edited");
    model.set("I", 2);
    model.parameter("p", 1);
    model.parameters("c[I]", 10, 20);
    Problem before = Problem.of(model);
    Model copy = model.relaxed();
    model.parameter("p", 2);
    copy.parameter("c[2]", 30);
    assertEquals(21, before.formula("p + c[2]").constant());
    assertEquals(22, Problem.of(model).formula("p + c[2]").constant());
    assertEquals(31, Problem.of(copy).formula("p + c[2]").constant());
  }

  @Test
  void factorsAreMultipliedOutAndConstantsKeepEveryDigit() {
    var model = new Model("sums");
    model.variable("x");
    model.parameter("p", 49);
    model.subjectTo("c", "(p - 47)*(x + x^2) + x^(p/49) - 2*x^2 <= p/49");
    Row row = Problem.of(model).row(0);
    assertEquals(1, row.upper());
    assertArrayEquals(new double[] {3}, row.body().coefficients());
    assertEquals(List.of(), row.body().terms());
  }

  @Test
  void everyEditOfACriterionMakesANewProblem() {
    var model = new Model("edited");
    model.variable("x", 0, 10);
    Criterion first = model.criterion("first").minimize("x");
    assertEachIsSeen(
        model,
        List.of(
            () -> first.maximize("x"),
            () -> first.weight(2),
            () -> model.criterion("second").minimize("x^2")));
  }
}
