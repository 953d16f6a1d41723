package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Problem;
import dev.blockwise.solve.Status;
import dev.blockwise.solve.internal.Log;
import dev.blockwise.solve.internal.Recorder;
import dev.blockwise.solve.internal.Solver;
import dev.blockwise.solve.internal.Workers;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** One run of the linearization method: iterates, narrates, and tests for the end. */
public final class LinearizationSolver implements Solver {
  private static final int MOST_PRICE_COLUMNS = 8;

  /** The parts of a run that has found its start. */
  private record Parts(
      Context context, TopLevel method, TerminationTest termination, MoveTable moves) {}

  private final Problem problem;
  private final Settings settings;
  private final Workers workers;
  private final BiFunction<Context, Linearized, TopLevel> form;
  private @Nullable Parts parts;

  /** An iteration that is made but not yet tested, because an interrupt came between. */
  private @Nullable Iteration pending;

  private LinearizationSolver(
      Problem problem,
      Settings settings,
      Workers workers,
      BiFunction<Context, Linearized, TopLevel> form) {
    this.problem = problem;
    this.settings = settings;
    this.workers = workers;
    this.form = form;
  }

  /** The paper's method on a smooth problem. */
  public static Solver published(Problem problem, Settings settings, Workers workers) {
    return new LinearizationSolver(
        problem,
        settings,
        workers,
        (context, start) ->
            new ProgressTest(
                new Pshenichny(
                    Subproblem.published(context), new Stationarity.OfOptimum(context), start)));
  }

  /** The default method on a smooth problem. */
  public static Solver safeguarded(Problem problem, Settings settings, Workers workers) {
    return new LinearizationSolver(problem, settings, workers, Safeguards::new);
  }

  @Override
  public void iterate(Recorder recorder) {
    Parts run = parts != null ? parts : begin(recorder);
    parts = run;
    if (run == null) {
      return;
    }
    run.moves.iteration = recorder.iteration();
    try {
      Iteration done = pending != null ? pending : run.method.iterate(run.moves);
      pending = done;
      new Narrator(run.context.layout).write(recorder, done);
      run.termination.apply(done);
      pending = null;
    } finally {
      recorder.blockSolves(run.context.blockSolves);
      run.context.blockSolves = 0;
    }
  }

  private @Nullable Parts begin(Recorder recorder) {
    Layout layout =
        settings.inOnePiece()
            ? new Layout(problem, BlockPartition.whole(problem))
            : Layout.sliced(problem);
    var context = new Context(layout, settings, workers, recorder::checkpoint);
    double[] given = problem.start();
    Linearized start = Starts.defined(context, given);
    if (start == null) {
      recorder.stop(
          Status.STALLED,
          "The method needs a start where all functions and their derivatives are finite, and found none near the given one. "
              + problem.whyUndefined(given).orElse("A derivative is infinite there.")
              + " Give another start, or bounds that keep the variables in the domain.");
      return null;
    }
    if (!Arrays.equals(start.x, given)) {
      recorder.say(
          () -> "A function or a derivative is undefined at the start, so the start was moved.");
    }
    recorder.point(start.x, start.point.objective, start.point.violation);
    TopLevel method = form.apply(context, start);
    return new Parts(
        context,
        method,
        new TerminationTest(context, recorder, method),
        new MoveTable(layout, MOST_PRICE_COLUMNS));
  }

  @Override
  public boolean restartFrom(double[] better) {
    Parts run = Objects.requireNonNull(parts);
    Linearized start = Starts.defined(run.context, better);
    return start != null && run.method.restartFrom(start);
  }

  @Override
  public Map<String, Supplier<Table>> tables() {
    return Map.of(
        "coordination",
        parts == null ? new Log("coordination").snapshot() : parts.moves.snapshot());
  }
}
