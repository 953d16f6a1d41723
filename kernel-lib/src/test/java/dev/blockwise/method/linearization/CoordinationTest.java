package dev.blockwise.method.linearization;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.blockwise.model.Model;
import dev.blockwise.model.ModelException;
import java.util.List;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class CoordinationTest {
  /** With p = (6 - u, 20 - u) cut off at -1 and 0, H is known in closed form. */
  private final Coordination dual = Coordination.of(Models.twoPlants());

  @Test
  void matchesTheHandCalculation() {
    assertEquals(List.of("ore"), dual.constraints());
    assertEquals(-(16 + 324) / 2.0 - 5 * 2, dual.value(2), 1e-12);
    assertArrayEquals(new double[] {4, 18}, dual.step(2), 1e-12);
    assertEquals(17, dual.gradient(2)[0], 1e-12);
    assertEquals(-2, dual.hessian(2)[0][0], 1e-12);
    assertEquals(-1, dual.hessian(10)[0][0], 1e-12);
    assertEquals("none active", dual.region(2));
    assertEquals("A.x = 0", dual.region(10));
    assertEquals("A.x = 0, B.x = 0", dual.region(25));
  }

  @Test
  void stopsAtTheEdgeAndThenSearchesTheLine() {
    Table path = dual.maximize(0);
    assertEquals(
        List.of("start", "to the edge", "line search"), path.stringColumn("kind").asList());
    assertArrayEquals(new double[] {0, 7, 14}, path.doubleColumn("u ore").asDoubleArray(), 1e-9);
  }

  @Test
  void hasTheResultsPricesAtTheOptimum() {
    Model model = Models.rosenSuzuki();
    Table path = Coordination.of(model, new double[] {0, 1, 2, -1}).maximize(0, 0, 0);
    assertEquals(2, path.doubleColumn("u c3").get(path.rowCount() - 1), 1e-9);
    assertEquals(0, path.doubleColumn("H").get(path.rowCount() - 1), 1e-9);
  }

  @Test
  void refusesWhatMakesNoSense() {
    assertThrows(IllegalArgumentException.class, () -> dual.value(-1));
    assertThrows(IllegalArgumentException.class, () -> dual.value(1, 2));
    assertThrows(IllegalArgumentException.class, () -> Coordination.of(Models.sharing(2, true)));
    Model infeasible = Models.twoPlants();
    infeasible.subjectTo("orders", "A.x + B.x >= 8");
    assertThrows(IllegalStateException.class, () -> Coordination.of(infeasible).maximize(0, 0));
    infeasible.variable("whole").integer();
    assertThrows(ModelException.class, () -> Coordination.of(infeasible));
  }
}
