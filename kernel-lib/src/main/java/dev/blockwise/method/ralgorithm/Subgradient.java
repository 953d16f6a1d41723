package dev.blockwise.method.ralgorithm;

import dev.blockwise.method.ralgorithm.internal.RAlgorithmSolver;
import dev.blockwise.method.ralgorithm.internal.SubgradientSolver;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.solve.internal.BaseMethod;
import dev.blockwise.solve.internal.Solver;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * The plain subgradient method, to set beside {@link RAlgorithm}.
 *
 * <pre>
 * x  :=  the point within the bounds nearest to  x - step_k * g / |g|
 * </pre>
 *
 * <p>Here g is a subgradient of the objective plus a fixed penalty on the violations. On a convex
 * model with an exact penalty the best value converges if the steps tend to zero and their sum does
 * not, but slowly: expect ITERATION_LIMIT. SOLVED rests on the r-algorithm's test of optimality.
 *
 * <p>N. Z. Shor, Minimization Methods for Non-Differentiable Functions, Springer, 1985.
 */
public final class Subgradient extends BaseMethod<Subgradient> {
  /** A step rule that looks at the function, such as Polyak's {@code (value - optimum) / norm}. */
  @FunctionalInterface
  public interface StepRule {
    /**
     * The length of a step.
     *
     * @param k the iteration, from 1
     * @param value the objective at the current point, made worse by the penalty
     * @param norm the length of the subgradient there
     */
    double length(int k, double value, double norm);
  }

  private StepRule rule = (k, value, norm) -> 1.0 / k;
  private double penalty = 100;

  public Subgradient() {
    super("Subgradient", 1e-6, 5000);
  }

  /** The length of step k, counted from 1; {@code k -> 1.0 / k} unless set. */
  public Subgradient step(IntToDoubleFunction length) {
    Objects.requireNonNull(length, "The step rule is null. Give a lambda such as k -> 1.0 / k.");
    return step((k, value, norm) -> length.applyAsDouble(k));
  }

  /** The length of each step, from the iteration, the value and the subgradient's length. */
  public Subgradient step(StepRule length) {
    Objects.requireNonNull(length, "The step rule is null. Give a lambda such as k -> 1.0 / k.");
    return with(copy -> copy.rule = length);
  }

  /**
   * The charge for each unit of violation; 100 unless set. It is exact if it exceeds every price.
   */
  public Subgradient penalty(double perUnit) {
    return with(copy -> copy.penalty = positive("penalty", perUnit));
  }

  @Override
  protected Optional<String> obstacle(Problem problem) {
    return RAlgorithmSolver.obstacle(problem);
  }

  @Override
  protected Solver begin(Problem problem) {
    return new SubgradientSolver(problem, tolerance(), penalty, rule::length);
  }
}
