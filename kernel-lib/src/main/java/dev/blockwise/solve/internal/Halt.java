package dev.blockwise.solve.internal;

/** Unwinds an iteration after an interrupt or at the time limit. Only the run's loop catches it. */
public final class Halt extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Halt() {
    super("The solve was interrupted or ran out of time.", null, false, false);
  }
}
