package dev.blockwise.examples;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.io.Datasets;
import java.util.List;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class ChainExampleTest {
  @Test
  void reachesTheBestKnownSpanInEveryCase() {
    Table ours = ChainExample.table();
    Table known = Datasets.table("chain-results.csv");
    assertEquals(
        List.of("variant", "links", "span", "violation", "milliseconds"), ours.columnNames());
    assertArrayEquals(
        known.numberColumn("variant").asDoubleArray(),
        ours.numberColumn("variant").asDoubleArray());
    assertArrayEquals(
        known.numberColumn("links").asDoubleArray(), ours.numberColumn("links").asDoubleArray());
    assertArrayEquals(
        known.numberColumn("best_known_span").asDoubleArray(),
        ours.numberColumn("span").asDoubleArray(),
        1e-4);
    assertTrue(ours.numberColumn("violation").max() <= 1e-6);
  }
}
