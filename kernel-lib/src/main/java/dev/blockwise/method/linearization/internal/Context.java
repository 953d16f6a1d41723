package dev.blockwise.method.linearization.internal;

import dev.blockwise.solve.internal.Workers;
import java.util.function.IntConsumer;

/** What all parts of one run share. */
final class Context {
  final Layout layout;
  final Settings settings;

  /** Throws if the run must stop. */
  final Runnable checkpoint;

  private final Workers workers;

  /** How many block problems have been solved. */
  long blockSolves;

  Context(Layout layout, Settings settings, Workers workers, Runnable checkpoint) {
    this.layout = layout;
    this.settings = settings;
    this.workers = workers;
    this.checkpoint = checkpoint;
  }

  void forEachBlock(IntConsumer job) {
    workers.forEach(layout.blockCount(), checkpoint, (worker, block) -> job.accept(block));
  }

  /** For brief work that must not be left half done. */
  void forEveryBlock(IntConsumer job) {
    workers.forEach(layout.blockCount(), () -> {}, (worker, block) -> job.accept(block));
  }
}
