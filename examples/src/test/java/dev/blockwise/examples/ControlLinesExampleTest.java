package dev.blockwise.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.io.Csv;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class ControlLinesExampleTest {
  /** The reference has each value that the paper prints, and the same worked out in closed form. */
  @Test
  void everyCellAndVerdictMatchesTheReference() throws URISyntaxException {
    Table expected = Csv.read(Path.of(getClass().getResource("/control-line-tables.csv").toURI()));
    Table actual = ControlLinesExample.table();
    assertEquals(60, expected.rowCount());
    for (int i = 0; i < 60; i++) {
      assertEquals("Table " + (int) number(expected, i, "table"), actual.getString(i, "part"));
      for (String column : List.of("step", "x1", "x2", "printed", "computed")) {
        assertEquals(
            number(expected, i, column), number(actual, i, column), 6e-6, column + " in row " + i);
      }
      boolean misprint = expected.getString(i, "verdict").equals("misprint");
      assertEquals(misprint ? "MISPRINT" : "agrees", actual.getString(i, "verdict"), "row " + i);
    }
    double[] rest = {-3, -6, 2, 1, -4.82794, -10.125, -10.125, -4.83891};
    for (int k = 0; k < rest.length; k++) {
      assertEquals(rest[k], number(actual, 60 + k, "computed"), 1e-5);
      assertTrue(k >= 4 || Math.abs(number(actual, 60 + k, "difference")) < 0.00201);
    }
  }

  private static double number(Table table, int row, String column) {
    return table.doubleColumn(column).getDouble(row);
  }
}
