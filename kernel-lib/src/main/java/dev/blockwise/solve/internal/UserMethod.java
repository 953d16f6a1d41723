package dev.blockwise.solve.internal;

import dev.blockwise.model.Model;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.solve.Algorithm;
import dev.blockwise.solve.Report;
import dev.blockwise.solve.Status;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;

/** A user's {@link Algorithm} as a method. */
public final class UserMethod extends BaseMethod<UserMethod> {
  private final Function<Model, Algorithm> setUp;

  public UserMethod(String name, Function<Model, Algorithm> setUp) {
    super(name, 1e-6, 1000);
    this.setUp = setUp;
  }

  @Override
  protected Optional<String> obstacle(Problem problem) {
    return Optional.empty();
  }

  @Override
  protected Solver begin(Problem problem) {
    throw new IllegalStateException("A user's method begins from the model");
  }

  @Override
  Solver begin(Model model, Problem problem) {
    Algorithm algorithm = setUp.apply(model);
    return recorder -> {
      Log row = recorder.row().number("objective", Double.NaN).number("violation", Double.NaN);
      algorithm.iterate(new UserReport(problem, recorder, tolerance()));
      row.number("objective", recorder.latestObjective())
          .number("violation", recorder.latestViolation());
    };
  }

  private record UserReport(Problem problem, Recorder recorder, double tolerance)
      implements Report {
    @Override
    public int iteration() {
      return recorder.iteration();
    }

    @Override
    public Report column(String name, double value) {
      recorder.row().number(name, value);
      return this;
    }

    @Override
    public Report point(double... x) {
      recorder.point(problem.checked(x));
      return this;
    }

    @Override
    public Report price(String constraint, double price) {
      double[] known = recorder.prices;
      if (known == null) {
        known = new double[problem.rowCount()];
        Arrays.fill(known, Double.NaN);
        recorder.prices = known;
      }
      known[problem.rowIndex(constraint)] = price;
      return this;
    }

    @Override
    public Report say(String sentence) {
      recorder.say(() -> sentence);
      return this;
    }

    @Override
    public Report blockSolves(long count) {
      recorder.blockSolves(count);
      return this;
    }

    @Override
    public void solved(double[] x, String reason) {
      String claim = reason.endsWith(".") ? reason : reason + ".";
      recorder.solved(
          problem.checked(x), claim + " That the point is optimal is this method's own claim.");
    }

    @Override
    public void stop(Status status, String reason) {
      recorder.stop(status, reason);
    }
  }
}
