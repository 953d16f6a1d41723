package dev.blockwise.method.linearization;

import dev.blockwise.method.linearization.internal.FixedLinearization;
import dev.blockwise.model.Model;
import dev.blockwise.model.ModelException;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.solve.internal.Requirements;
import java.util.List;
import java.util.Optional;
import tech.tablesaw.api.Table;

/**
 * The coordination problem of one iteration of {@link Linearization}, as published, to draw and to
 * experiment with. The model is linearized at a point, with gradient c, coupling constraints {@code
 * B p + b <= 0} and every constraint let in. At prices u the blocks choose their steps p, and
 *
 * <pre>
 * H(u) = the least c'p + |p|^2 / 2 + u'(B p + b) that the blocks' own constraints allow
 * </pre>
 *
 * <p>Prices follow the order of {@link #constraints()}, with the signs of a result's prices: zero
 * or more for {@code <=}, and zero or less for {@code >=}. Other prices throw {@link
 * IllegalArgumentException}. A model that maximises is negated first.
 */
public final class Coordination {
  private final FixedLinearization linearization;

  private Coordination(Problem problem, double[] point) {
    Optional<String> obstacle =
        problem.criteria().isEmpty()
            ? Requirements.smooth(problem)
            : Optional.of("it has criteria in place of one objective");
    if (obstacle.isPresent()) {
      throw new ModelException(
          "Model \"" + problem.name() + "\" cannot be linearized: " + obstacle.get() + ".");
    }
    linearization = new FixedLinearization(problem, point);
  }

  /** Linearizes the model at its start. */
  public static Coordination of(Model model) {
    Problem problem = Problem.of(model);
    return new Coordination(problem, problem.start());
  }

  /** Linearizes the model at a point, such as that of a result. */
  public static Coordination of(Model model, double[] point) {
    Problem problem = Problem.of(model);
    return new Coordination(problem, problem.checked(point).clone());
  }

  /** The coupling constraints. */
  public List<String> constraints() {
    return linearization.couplingNames();
  }

  /** H(u), from one solve of each block. */
  public synchronized double value(double... prices) {
    return linearization.at(prices).value();
  }

  /** The gradient {@code B p + b}: by how much the blocks' steps exceed each constraint's side. */
  public synchronized double[] gradient(double... prices) {
    return linearization.at(prices).gradient();
  }

  /** The second derivatives from the paper's explicit form, constant within a regular region. */
  public synchronized double[][] hessian(double... prices) {
    return linearization.at(prices).hessian();
  }

  /** The blocks' steps p, one entry for each variable of the model. */
  public synchronized double[] step(double... prices) {
    return linearization.at(prices).step();
  }

  /**
   * Names the regular region by the blocks' active bounds and inequalities, or as "none active".
   */
  public synchronized String region(double... prices) {
    List<String> active = linearization.at(prices).active();
    return active.isEmpty() ? "none active" : String.join(", ", active);
  }

  /**
   * The published path from these prices to the maximum, one row a move: its kind, its length beta,
   * H, the largest entry of the projected gradient, and each price under {@code "u <constraint>"}.
   *
   * @throws IllegalStateException if H has no maximum, or the path does not reach it
   */
  public synchronized Table maximize(double... prices) {
    return linearization.at(prices).maximize();
  }

  @Override
  public String toString() {
    return "H(u) over the prices of " + constraints();
  }
}
