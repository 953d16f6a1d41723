package dev.blockwise.method.dantzigwolfe;

import dev.blockwise.model.internal.Problem;
import dev.blockwise.solve.internal.ParallelMethod;
import dev.blockwise.solve.internal.Requirements;
import dev.blockwise.solve.internal.Solver;
import java.util.Optional;

/**
 * Dantzig-Wolfe decomposition of a linear program whose blocks share a few constraints.
 *
 * <pre>
 * minimise sum c_k'x_k  subject to  sum A_k x_k in [l, u],  x_k in X_k
 * </pre>
 *
 * <p>A master program mixes the plans that the blocks have proposed so far, and its multipliers y
 * put prices on the shared constraints. Each block then proposes the vertex of X_k that minimises
 * (c_k + A_k'y)'x_k, or a ray if there is no minimum. The mix bounds the optimum from one side and
 * the blocks' answers from the other, and the two meet after finitely many rounds. A first phase
 * finds a feasible mix in the same way, by minimising the violation.
 *
 * <p>The tolerance, 1e-7 by default, is on the gap between the bounds, relative to the objective.
 * Besides its iterations, a result has the tables "proposals" and "plans".
 *
 * <p>G. B. Dantzig and P. Wolfe, Decomposition principle for linear programs, Operations Research 8
 * (1960) 101-111.
 */
public final class DantzigWolfe extends ParallelMethod<DantzigWolfe> {
  public DantzigWolfe() {
    super("DantzigWolfe", 1e-7, 5_000);
  }

  @Override
  protected Optional<String> obstacle(Problem problem) {
    return Requirements.linear(problem);
  }

  @Override
  protected Solver begin(Problem problem) {
    return new ColumnGeneration(problem, tolerance(), workers());
  }
}
