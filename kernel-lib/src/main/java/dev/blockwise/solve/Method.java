package dev.blockwise.solve;

import dev.blockwise.model.Model;
import dev.blockwise.solve.internal.UserMethod;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/**
 * A way to solve models. A method is an immutable value: each option returns a changed copy. Only
 * Blockwise implements this interface; {@link #of} makes a method of your own.
 */
public interface Method {
  /**
   * A method of your own, with the same limits, tables, plots and closing check as ours.
   *
   * @param begin makes the state of one run on a model
   */
  static Method of(String name, Function<Model, Algorithm> begin) {
    return new UserMethod(name, begin);
  }

  /** The name in tables and legends. */
  String name();

  /** The same method under another name, to tell two settings apart in a comparison. */
  Method named(String name);

  /** The accuracy that the method's own stopping test asks for. */
  Method tolerance(double tolerance);

  Method maxIterations(int iterations);

  /** A limit on the time spent iterating; pauses between steps do not count. */
  Method timeLimit(Duration limit);

  /** The time limit in seconds. */
  Method timeLimit(double seconds);

  /** What keeps this method from taking the model; empty if it can. */
  Optional<String> objection(Model model);

  /**
   * Prepares a run on the model as it stands now.
   *
   * @throws dev.blockwise.model.ModelException if there is an {@link #objection}
   */
  Run start(Model model);

  default Result solve(Model model) {
    return start(model).finish();
  }
}
