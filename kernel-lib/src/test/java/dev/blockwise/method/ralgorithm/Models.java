package dev.blockwise.method.ralgorithm;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.blockwise.model.Model;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import java.util.Arrays;

/** Small models in one line each. */
final class Models {
  private Models() {}

  /** Variables are written {@code name=start} or {@code name=start:lower:upper}. */
  static Model of(String variables, String objective, String... constraints) {
    var model = new Model(objective);
    for (String variable : variables.split(" ", -1)) {
      String[] parts = variable.split("[=:]", -1);
      double[] numbers =
          Arrays.stream(parts)
              .skip(1)
              .mapToDouble(n -> Double.parseDouble(n.replace("inf", "Infinity")))
              .toArray();
      (numbers.length == 1
              ? model.variable(parts[0])
              : model.variable(parts[0], numbers[1], numbers[2]))
          .start(numbers[0]);
    }
    model.minimize(objective);
    for (int i = 0; i < constraints.length; i++) {
      model.subjectTo("c" + (i + 1), constraints[i]);
    }
    return model;
  }

  static Result assertSolves(double optimum, Model model) {
    Result result = new RAlgorithm().solve(model);
    assertEquals(Status.SOLVED, result.status(), () -> model.name() + ": " + result.verdict());
    assertEquals(
        optimum, result.objective(), optimum == 0 ? 1e-9 : 1e-6 * Math.abs(optimum), model.name());
    return result;
  }
}
