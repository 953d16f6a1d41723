package dev.blockwise.method.linearization.internal;

import dev.blockwise.solve.internal.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What all parts of one run share. */
final class Context {
  /** The checkpoint of brief work that must not be left half done. */
  static final Runnable NEVER_STOP = () -> {};

  final Layout layout;
  final Settings settings;

  /** Throws if the run must stop. */
  final Runnable checkpoint;

  final Sweeps sweeps;
  private final Workers workers;

  /** How many block problems have been solved. */
  long blockSolves;

  Context(Layout layout, Settings settings, Workers workers, Runnable checkpoint) {
    this.layout = layout;
    this.settings = settings;
    this.workers = workers;
    this.checkpoint = checkpoint;
    sweeps = new Sweeps(this, layout);
  }

  void forEachBlock(Runnable stop, IntConsumer job) {
    workers.forEach(layout.blockCount(), stop, (worker, block) -> job.accept(block));
  }

  /**
   * Gives each thread working memory, which that thread makes. Memory kept from pass to pass could
   * end up beside another thread's, and the two would fight over the processor's cache lines.
   */
  <T> void forEachBlock(Runnable stop, Supplier<T> memory, ObjIntConsumer<T> job) {
    List<@Nullable T> byWorker = new ArrayList<>(Collections.nCopies(workers.threads(), null));
    workers.forEach(
        layout.blockCount(),
        stop,
        (worker, block) -> {
          T own = byWorker.get(worker);
          if (own == null) {
            own = memory.get();
            byWorker.set(worker, own);
          }
          job.accept(own, block);
        });
  }
}
