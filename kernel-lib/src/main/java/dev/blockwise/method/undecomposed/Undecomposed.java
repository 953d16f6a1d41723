package dev.blockwise.method.undecomposed;

import dev.blockwise.model.internal.Problem;
import dev.blockwise.solve.internal.BaseMethod;
import dev.blockwise.solve.internal.Requirements;
import dev.blockwise.solve.internal.Solver;
import java.util.Optional;

/**
 * Solves a continuous model in one piece, ignoring its blocks.
 *
 * <p>A linear model goes to the simplex method of GLOP, in one iteration. A smooth one goes to
 * linearization with a single block, and one with kinks to the r-algorithm; the tables are then
 * those methods' own.
 */
public final class Undecomposed extends BaseMethod<Undecomposed> {
  public Undecomposed() {
    super("Undecomposed", 1e-8, 100_000);
  }

  @Override
  protected Optional<String> obstacle(Problem problem) {
    return Requirements.linear(problem);
  }

  @Override
  protected Solver begin(Problem problem) {
    return new WholeLinearProgram(problem);
  }
}
