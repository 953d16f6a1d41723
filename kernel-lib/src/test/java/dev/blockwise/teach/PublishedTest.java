package dev.blockwise.teach;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class PublishedTest {
  private final Table rows =
      Table.create(
          "Table 3",
          StringColumn.create("cell", "a", "b", "c", "d"),
          DoubleColumn.create("printed", 0.34, -4.29, Double.NaN, 1.1),
          DoubleColumn.create("computed", 0.34063, -4.5185, 2, 1.09));

  @Test
  void marksWhatRoundingDoesNotExplain() {
    Published compared = Published.compare(rows, "printed", "computed", 0.01);
    assertEquals(
        List.of("agrees", "MISPRINT", "not compared", "agrees"),
        compared.table().stringColumn("verdict").asList());
    assertEquals(List.of("b"), compared.marked().stringColumn("cell").asList());
    assertEquals(0.2285, compared.marked().doubleColumn("difference").getDouble(0), 1e-12);
    assertTrue(compared.toString().endsWith("2 of 3. Marked MISPRINT: 1."), compared.toString());
    assertEquals("differs", compared.marking("differs").marked().getString(0, "verdict"));
    assertEquals(0, Published.compare(rows, "printed", "computed", 1).marked().rowCount());
    assertEquals(3, rows.columnCount());
  }

  @Test
  void namesAColumnThatHoldsNoNumbers() {
    var error =
        assertThrows(
            IllegalArgumentException.class, () -> Published.compare(rows, "cell", "computed", 0));
    assertTrue(error.getMessage().contains("\"cell\""));
  }
}
