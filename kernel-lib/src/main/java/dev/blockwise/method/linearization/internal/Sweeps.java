package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Sweep;
import dev.blockwise.model.internal.Tape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run's working memory for evaluating the pieces. Among many blocks, those of one form take
 * turns with one sweep for each thread, unless they call functions, whose values may be dear.
 */
final class Sweeps {
  /** Work on the nonlinear terms of one block. */
  @FunctionalInterface
  interface Job {
    void run(int block, Piece piece, Sweep sweep);
  }

  /** In the order of {@link Layout#ties}. */
  final List<Sweep> ties;

  private final Context context;

  /** Null for a block that takes turns. */
  private final @Nullable Sweep[] own;

  Sweeps(Context context, Layout layout) {
    this.context = context;
    ties = layout.ties.stream().map(tie -> tie.tape.newSweep()).toList();
    own = new Sweep[layout.blockCount()];
    for (int b = 0; b < own.length; b++) {
      Piece piece = layout.own[b];
      if (piece != null && (!layout.hasManyBlocks() || piece.tape.hasCalls())) {
        own[b] = piece.tape.newSweep();
      }
    }
  }

  /** Whether the block's sweep still holds the values of the last job. */
  boolean remembers(int block) {
    return own[block] != null;
  }

  /** Does the job for each block that has nonlinear terms, in parallel. */
  void forEach(Runnable checkpoint, Job job) {
    context.forEachBlock(
        checkpoint,
        Desk::new,
        (desk, b) -> {
          Piece piece = context.layout.own[b];
          if (piece != null) {
            Sweep kept = own[b];
            job.run(b, piece, kept != null ? kept : desk.sweepFor(piece.tape));
          }
        });
  }

  /** The sweep that one thread used last. */
  private static final class Desk {
    private @Nullable Sweep last;

    Sweep sweepFor(Tape tape) {
      last = last == null ? tape.newSweep() : last.turnedTo(tape);
      return last;
    }
  }
}
