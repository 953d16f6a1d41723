package dev.blockwise.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Row;

class NestedExampleTest {
  @Test
  void everyMethodAgreesWithTheWholeLinearProgram() {
    Map<String, Double> optima = new HashMap<>();
    for (Row row : NestedExample.table()) {
      // Each model's first row is its solve in one piece.
      double optimum =
          optima.computeIfAbsent(row.getString("model"), model -> row.getDouble("objective"));
      assertEquals(optimum, row.getDouble("objective"), 1e-6 * optimum);
      assertEquals(optimum, row.getDouble("bound"), 1e-6 * optimum);
    }
    assertEquals(3, optima.size());
  }
}
