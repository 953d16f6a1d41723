package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;

/**
 * Tells a run that gains a little in every step but gets nowhere, as at a cusp or along the edge of
 * a function's domain.
 */
final class CrawlTest {
  /** Long enough for several restarts of the matrix D to have had their chance. */
  private static final int WINDOW = 100;

  /** A window must halve the least error, or change the objective or a variable by these shares. */
  private static final double OBJECTIVE_HEADWAY = 1e-4;

  private static final double VARIABLE_HEADWAY = 1e-2;

  private Point windowStart;
  private int steps;
  private double errorBefore = Double.POSITIVE_INFINITY;
  private double leastError = Double.POSITIVE_INFINITY;

  CrawlTest(Linearized start) {
    windowStart = start.point;
  }

  /** Takes note of an iteration; true if it ends a window without headway. */
  boolean failsAfter(Iteration done) {
    leastError = done.errors().strict() < leastError ? done.errors().strict() : leastError;
    if (++steps % WINDOW != 0) {
      return false;
    }
    Linearized here = done.reached();
    double change = Math.abs(here.point.objective - windowStart.objective);
    boolean crawls =
        leastError > errorBefore / 2
            && change <= OBJECTIVE_HEADWAY * Math.abs(here.point.objective)
            && Vectors.relativeDistance(here.x, windowStart.x) <= VARIABLE_HEADWAY;
    windowStart = here.point;
    errorBefore = leastError;
    return crawls;
  }
}
