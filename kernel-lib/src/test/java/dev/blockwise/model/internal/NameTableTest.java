package dev.blockwise.model.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NameTableTest {
  private static final int NAMES = 6;

  @Test
  void siblingsFilledInAnyOrderAreEachAnOrderedMap() {
    for (int seed = 0; seed < 300; seed++) {
      var random = new Random(seed);
      List<NameTable<Integer>> tables = new ArrayList<>(List.of(new NameTable<>(null)));
      List<Map<String, Integer>> expected = new ArrayList<>(List.of(new LinkedHashMap<>()));
      for (int step = 0; step < 40; step++) {
        if (random.nextInt(8) == 0) {
          tables.add(new NameTable<>(tables.get(tables.size() - 1)));
          expected.add(new LinkedHashMap<>());
        }
        int k = random.nextInt(tables.size());
        // Half of the names come in the usual order, so that tables agree for a while.
        String name = "n" + (random.nextBoolean() ? expected.get(k).size() : random.nextInt(NAMES));
        assertEquals(expected.get(k).put(name, step), tables.get(k).put(name, step));
      }
      for (int k = 0; k < tables.size(); k++) {
        assertEquals(
            List.copyOf(expected.get(k).entrySet()), List.copyOf(tables.get(k).entrySet()));
        assertEquals(List.copyOf(expected.get(k).values()), tables.get(k).values());
        for (int n = 0; n < NAMES; n++) {
          assertEquals(expected.get(k).get("n" + n), tables.get(k).get("n" + n));
        }
      }
    }
  }
}
