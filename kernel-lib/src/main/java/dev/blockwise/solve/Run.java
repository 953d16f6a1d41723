package dev.blockwise.solve;

import tech.tablesaw.api.Table;

/**
 * A method at work on a model, to be stepped or finished. An interrupt stops it, keeps its log and
 * leaves the thread's flag set; once the flag is cleared, as it is for each notebook cell, the run
 * can go on. Use it from one thread at a time. Only Blockwise implements this interface.
 */
public interface Run {
  /** Does one iteration and tells what it did. After the end it does nothing and says so. */
  Step step();

  /** Iterates to the end, or until interrupted. */
  Result finish();

  /** Whether the run has ended for good. */
  boolean isFinished();

  /** The iterations so far. */
  Table iterations();
}
