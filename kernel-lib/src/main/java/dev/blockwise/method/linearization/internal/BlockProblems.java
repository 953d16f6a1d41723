package dev.blockwise.method.linearization.internal;

import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The block problems of one run. Among many blocks, the small ones take turns in one {@link
 * BlockProblem} for each thread, and keep only their answers: writing and factoring a small matrix
 * again costs less than fetching its factors from memory.
 */
final class BlockProblems {
  /** Factoring costs the cube of the variables, and keeping the factors only their square. */
  private static final int MOST_VARIABLES = 8;

  private static final int SHAPES = (MOST_VARIABLES + 1) * BlockProblem.FEW_CONSTRAINTS;

  final BlockAnswer[] answers;
  private final Context context;
  private final BlockProblem.Minimizer minimizer;

  /** Null for a block that takes turns. */
  private final @Nullable BlockProblem[] own;

  BlockProblems(Context context, BlockAnswer[] answers, BlockProblem.Minimizer minimizer) {
    this.context = context;
    this.answers = answers;
    this.minimizer = minimizer;
    own = new BlockProblem[answers.length];
    for (int b = 0; b < own.length; b++) {
      BlockAnswer answer = answers[b];
      boolean takesTurns =
          context.layout.hasManyBlocks()
              && answer.step.length <= MOST_VARIABLES
              && answer.multipliers.length <= BlockProblem.FEW_CONSTRAINTS;
      own[b] = takesTurns ? null : new BlockProblem(answer, minimizer, false);
    }
  }

  /** Takes new data, which the writer must be able to give again for as long as they are in use. */
  Loaded load(ObjIntConsumer<BlockProblem> writer) {
    context.forEachBlock(
        context.checkpoint,
        b -> {
          BlockProblem block = own[b];
          if (block != null) {
            block.load(answers[b], writer, b);
          }
        });
    return new Loaded(writer);
  }

  /** The blocks with the data of one quadratic program. */
  final class Loaded {
    final BlockAnswer[] answers = BlockProblems.this.answers;
    private final ObjIntConsumer<BlockProblem> writer;

    private Loaded(ObjIntConsumer<BlockProblem> writer) {
      this.writer = writer;
    }

    /** Does a job on each block's problem, in parallel. */
    void forEach(Runnable checkpoint, ObjIntConsumer<BlockProblem> job) {
      context.forEachBlock(checkpoint, Desk::new, (desk, b) -> job.accept(desk.open(b), b));
    }

    /** The problem of one block, for work outside a parallel pass. */
    BlockProblem open(int block) {
      return new Desk().open(block);
    }

    /** One thread's problems, by their numbers of variables and rows. */
    private final class Desk {
      private final @Nullable BlockProblem[] byShape =
          new BlockProblem[context.layout.hasManyBlocks() ? SHAPES : 0];

      BlockProblem open(int b) {
        BlockProblem block = own[b];
        if (block == null) {
          block = shapedLike(answers[b]);
          block.load(answers[b], writer, b);
        }
        return block;
      }

      private BlockProblem shapedLike(BlockAnswer answer) {
        int shape = answer.rowCount() * (MOST_VARIABLES + 1) + answer.step.length;
        BlockProblem block = byShape[shape];
        if (block == null) {
          block = new BlockProblem(answer, minimizer, true);
          byShape[shape] = block;
        }
        return block;
      }
    }
  }
}
