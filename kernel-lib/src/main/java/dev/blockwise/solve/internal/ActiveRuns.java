package dev.blockwise.solve.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets the kernel or the command line show the progress of long solves. */
public final class ActiveRuns {
  /** Hears of each outermost run while it works. */
  @FunctionalInterface
  public interface Observer {
    /**
     * A run began to work on this thread.
     *
     * @param line where the run stands; any thread may ask
     * @return what to call when it stops
     */
    Runnable began(Supplier<String> line);
  }

  private static final ThreadLocal<Boolean> INSIDE = ThreadLocal.withInitial(() -> false);
  private static volatile @Nullable Observer observer;

  private ActiveRuns() {}

  /** Sets the one observer, or removes it. */
  public static void observe(@Nullable Observer listener) {
    observer = listener;
  }

  static Runnable began(Supplier<String> line) {
    Observer listener = observer;
    if (listener == null || INSIDE.get() || Workers.isWorker()) {
      return () -> {};
    }
    Runnable stopped = listener.began(line);
    INSIDE.set(true);
    return () -> {
      INSIDE.set(false);
      stopped.run();
    };
  }
}
