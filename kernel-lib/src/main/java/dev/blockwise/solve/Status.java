package dev.blockwise.solve;

/** How a run ended. Every status keeps the iterations and the best point. */
public enum Status {
  /** The method's own test passed, and the point was checked again against the model. */
  SOLVED,
  ITERATION_LIMIT,
  TIME_LIMIT,
  /** The thread was interrupted. The {@link Run} can go on. */
  INTERRUPTED,
  /** The method can make no more progress, and has proved nothing. */
  STALLED,
  INFEASIBLE,
  UNBOUNDED
}
