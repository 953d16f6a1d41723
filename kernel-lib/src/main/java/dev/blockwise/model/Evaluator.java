package dev.blockwise.model;

import dev.blockwise.model.internal.Problem;
import dev.blockwise.model.internal.Sum;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A model's functions at any point, for plots, exercises and methods of your own. A point holds one
 * value for each of {@link #variables()}. Where a formula is undefined its value is NaN.
 */
public final class Evaluator {
  private final Problem problem;

  Evaluator(Problem problem) {
    this.problem = problem;
  }

  /** The variables' paths: each block's own, then its children's, in the order of declaration. */
  public List<String> variables() {
    return IntStream.range(0, problem.variableCount()).mapToObj(problem::variableName).toList();
  }

  /** The constraints' paths, in the same order of blocks. */
  public List<String> constraints() {
    return IntStream.range(0, problem.rowCount()).mapToObj(problem::rowName).toList();
  }

  public boolean maximizes() {
    return problem.maximizes();
  }

  public double[] start() {
    return problem.start();
  }

  /** The nearest point within the variables' bounds. */
  public double[] clamp(double... point) {
    double[] inside = problem.checked(point).clone();
    problem.clamp(inside);
    return inside;
  }

  public double objective(double... point) {
    return problem.reported(problem.objective().value(problem.checked(point)));
  }

  /** The exact gradient of the objective; a subgradient at a kink. */
  public double[] gradient(double... point) {
    return problem.objective().scaled(problem.reported(1)).gradient(problem.checked(point));
  }

  /** The value of a name or formula, read in the root's scope. */
  public double value(String formula, double... point) {
    return problem.formula(formula).value(problem.checked(point));
  }

  /** The exact gradient of a formula. */
  public double[] gradient(String formula, double... point) {
    return problem.formula(formula).gradient(problem.checked(point));
  }

  /** By how much a constraint is broken: positive if it is, and minus its slack if it is not. */
  public double excess(String constraint, double... point) {
    var row = problem.row(problem.rowIndex(constraint));
    Sum body = row.body();
    return row.excess(body.value(problem.checked(point)));
  }

  /** The largest violation of a constraint, bound or grid. */
  public double violation(double... point) {
    return problem.violation(problem.checked(point));
  }

  /** Which formula is undefined at the point and why; empty if all are defined. */
  public Optional<String> whyUndefined(double... point) {
    return problem.whyUndefined(problem.checked(point));
  }
}
