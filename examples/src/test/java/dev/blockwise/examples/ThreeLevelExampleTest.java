package dev.blockwise.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class ThreeLevelExampleTest {
  @Test
  void defaultSolvesTheRingAndThePublishedStepsLagBehind() {
    Table table = ThreeLevelExample.table();
    double[] objective = table.doubleColumn("objective").asDoubleArray();
    assertEquals(17.37196029, objective[0], 1e-6);
    assertEquals(17.37196029, objective[1], 1e-6);
    assertEquals(10.94, objective[2], 0.005);
    assertEquals(16.83, objective[3], 0.005);
    assertTrue(table.intColumn("price_updates").getInt(0) <= 200);
    assertTrue(table.doubleColumn("bound").max() <= 17.3719603);
  }
}
