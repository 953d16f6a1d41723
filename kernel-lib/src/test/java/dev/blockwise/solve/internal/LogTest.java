package dev.blockwise.solve.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class LogTest {
  @Test
  void aFullLogKeepsEvenlySpacedRowsAndTheLast() {
    Log log = new Log("log", 16);
    Supplier<Table> early = log.snapshot();
    for (int k = 1; k <= 100; k++) {
      log.count("k", k).endRow();
      early = k == 3 ? log.snapshot() : early;
    }
    List<Integer> expected =
        IntStream.concat(IntStream.iterate(1, k -> k < 100, k -> k + 8), IntStream.of(100))
            .boxed()
            .toList();
    assertEquals(expected, log.snapshot().get().intColumn("k").asList());
    assertEquals(List.of(1, 2, 3), early.get().intColumn("k").asList());
  }

  @Test
  void cellsThatWereNotSetAreMissing() {
    Log log = new Log("log");
    log.number("gap", 1).endRow();
    log.text("kind", "edge").count("cuts", 2).endRow();
    Table table = log.snapshot().get();
    assertTrue(table.column("gap").isMissing(1) && table.column("cuts").isMissing(0));
    assertEquals(List.of("", "edge"), table.stringColumn("kind").asList());
  }
}
