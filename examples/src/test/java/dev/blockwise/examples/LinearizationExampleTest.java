package dev.blockwise.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class LinearizationExampleTest {
  /** The values are those of SciPy's SLSQP on three plants; copies only multiply the profit. */
  @Test
  void bothModesFindTheProfitAndThePricesAtEverySize() {
    Table table = LinearizationExample.table();
    assertEquals(6, table.rowCount());
    for (int row = 0; row < table.rowCount(); row++) {
      double copies = table.intColumn("plants").get(row) / 3.0;
      assertEquals(71.8002558, table.doubleColumn("profit").get(row) / copies, 1e-6);
      assertEquals(2.0247845, table.doubleColumn("ore price").get(row), 1e-5);
      assertEquals(1.8975805, table.doubleColumn("power price").get(row), 1e-5);
    }
  }
}
