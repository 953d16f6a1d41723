package dev.blockwise.integration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;

/** A command that has ended, with what it printed. */
record Finished(List<String> command, int exit, String out, String err) {
  Finished expectSuccess() {
    return expectExit(0);
  }

  Finished expectExit(int expected) {
    assertEquals(expected, exit, this::toString);
    return this;
  }

  /** A refusal prints no result, and ends in one line of ours that holds the given words. */
  void expectRefusal(int expectedExit, String... words) {
    expectExit(expectedExit);
    assertEquals("", out, this::toString);
    List<String> lines = err.lines().toList();
    String last = lines.isEmpty() ? "" : lines.get(lines.size() - 1);
    assertTrue(last.startsWith("blockwise: ") && lines.size() <= 4, this::toString);
    for (String word : words) {
      assertTrue(last.contains(word), () -> word + " is missing from " + this);
    }
  }

  @Override
  public String toString() {
    return command + " ended with " + exit + "\n--- output\n" + out + "\n--- errors\n" + err;
  }
}
