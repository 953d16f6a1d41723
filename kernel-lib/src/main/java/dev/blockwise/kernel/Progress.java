package dev.blockwise.kernel;

import dev.blockwise.solve.internal.ActiveRuns;
import io.github.spencerpark.jupyter.kernel.DisplayStream;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.util.Deque;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One line for each cell, updated in place, that says where a slow solve stands. */
final class Progress implements ActiveRuns.Observer {
  private static final int SLOW_MILLIS = 1000;
  private static final int REFRESH_MILLIS = 250;

  private record Solve(Supplier<String> line, long began) {}

  private final DisplayStream display;
  private final Deque<Solve> solves = new ConcurrentLinkedDeque<>();
  private @Nullable String displayId;
  private long refreshed;
  private String shown = "";

  Progress(DisplayStream display) {
    this.display = display;
  }

  @Override
  public Runnable began(Supplier<String> line) {
    Solve solve = new Solve(line, Threads.now());
    solves.add(solve);
    return () -> solves.remove(solve);
  }

  boolean isSolving() {
    return !solves.isEmpty();
  }

  void refresh() {
    Solve solve = solves.peek();
    long now = Threads.now();
    if (solve == null || now - solve.began() < SLOW_MILLIS) {
      show("");
    } else if (shown.isEmpty() || now - refreshed >= REFRESH_MILLIS) {
      refreshed = now;
      show(solve.line().get() + " (" + (now - solve.began()) / 1000 + " s)");
    }
  }

  /** Empties the line: the result says the rest, and a saved notebook holds no timing. */
  void endCell() {
    show("");
    displayId = null;
    solves.clear();
  }

  private void show(String line) {
    if (line.equals(shown)) {
      return;
    }
    shown = line;
    DisplayData data = new DisplayData(line);
    if (displayId == null) {
      displayId = UUID.randomUUID().toString();
      data.setDisplayId(displayId);
      display.display(data);
    } else {
      display.updateDisplay(displayId, data);
    }
  }
}
