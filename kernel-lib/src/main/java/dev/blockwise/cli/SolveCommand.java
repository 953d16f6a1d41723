package dev.blockwise.cli;

import dev.blockwise.io.Smps;
import dev.blockwise.method.nested.NestedDecomposition;
import dev.blockwise.model.Model;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.plot.internal.Numbers;
import dev.blockwise.solve.Method;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import dev.blockwise.solve.internal.ActiveRuns;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Solves a stochastic linear program from SMPS files by nested decomposition. */
@Command(
    name = "solve",
    description = "Solves a stochastic linear program in SMPS format by nested decomposition.",
    customSynopsis = {
      "blockwise solve [OPTIONS] CORE TIME STOCH",
      "       blockwise solve [OPTIONS] BASE"
    },
    sortOptions = false)
final class SolveCommand implements Callable<Integer> {
  /** The report lists this many first-stage variables that are not 0. */
  private static final int LISTED = 20;

  private static final double FEASIBLE = 1e-6;
  private static final long FIRST_PROGRESS_MILLIS = 1_000;
  private static final long PROGRESS_MILLIS = 2_000;

  @SuppressWarnings("NullAway.Init") // picocli sets it
  @Spec
  private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "The core, time and stoch files, or the base name of BASE.cor, BASE.tim and BASE.sto.")
  private List<Path> files = new ArrayList<>();

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Option(names = "--maximize", description = "Maximise, whatever the core file says.")
  private boolean maximize;

  @Option(
      names = "--sample",
      paramLabel = "N",
      description = "Solve a random sample of N scenarios.")
  private @Nullable Integer sample;

  @Option(names = "--seed", paramLabel = "S", description = "The seed of the sample (default: 1).")
  private @Nullable Long seed;

  @Option(
      names = "--tolerance",
      paramLabel = "GAP",
      description = "The relative gap at which to stop.")
  private @Nullable Double tolerance;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Stop after this long, with the bounds so far.")
  private double timeLimit = Double.POSITIVE_INFINITY;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      description = "Stop after this many iterations.")
  private @Nullable Integer maxIterations;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many threads (default: one a core).")
  private @Nullable Integer threads;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Method method = method();
    Model model = read(err);
    Result result;
    ActiveRuns.observe(line -> showProgress(line, err));
    try {
      result = method.solve(model);
    } finally {
      ActiveRuns.observe(null);
    }
    if (json) {
      out.println(json(result));
    } else {
      report(result, List.of(Problem.of(model).block(0).shared().names()), out);
    }
    if (result.status() == Status.SOLVED) {
      return 0;
    }
    if (json) {
      err.println(result.verdict());
    }
    return Main.FAILED;
  }

  private Method method() {
    var method = new NestedDecomposition().timeLimit(timeLimit);
    method = threads == null ? method : method.threads(threads);
    method = tolerance == null ? method : method.tolerance(tolerance);
    return maxIterations == null ? method : method.maxIterations(maxIterations);
  }

  private Model read(PrintWriter err) {
    if (files.size() != 1 && files.size() != 3) {
      throw new IllegalArgumentException(
          "Give the core, time and stoch files, or one base name; there are "
              + files.size()
              + " names.");
    }
    if (seed != null && sample == null) {
      throw new IllegalArgumentException("--seed belongs to a sample. Add --sample N.");
    }
    Smps.Options options = Smps.options().warnings(warning -> err.println("Warning: " + warning));
    options = maximize ? options.maximize() : options;
    options = sample == null ? options : options.sample(sample, seed == null ? 1 : seed);
    return files.size() == 1
        ? options.read(files.get(0))
        : options.read(files.get(0), files.get(1), files.get(2));
  }

  /** Prints where a slow run stands until the returned action is called. */
  private static Runnable showProgress(Supplier<String> line, PrintWriter err) {
    var timer = new Timer("blockwise-progress", true);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            err.println(line.get());
          }
        },
        FIRST_PROGRESS_MILLIS,
        PROGRESS_MILLIS);
    return timer::cancel;
  }

  /** A run that ends without an optimum has an objective only if it has found a feasible point. */
  private static double objective(Result result) {
    boolean usable =
        switch (result.status()) {
          case SOLVED -> true;
          case INFEASIBLE, UNBOUNDED -> false;
          default -> result.violation() <= FEASIBLE;
        };
    return usable ? result.objective() : Double.NaN;
  }

  private static String json(Result result) {
    return "{\"status\": \"%s\", \"objective\": %s, \"bound\": %s, \"seconds\": %s, \"iterations\": %s}"
        .formatted(
            result.status(),
            number(objective(result)),
            number(result.bound()),
            number(result.seconds()),
            result.iterationCount());
  }

  /** JSON has neither infinity nor NaN. */
  private static String number(double value) {
    return Double.isFinite(value) ? Double.toString(value) : "null";
  }

  private void report(Result result, List<String> firstStage, PrintWriter out) {
    out.println("status      " + result.status());
    out.println("objective   " + shown(objective(result)));
    out.println("bound       " + shown(result.bound()));
    out.println("iterations  " + result.iterationCount());
    out.println("seconds     " + Numbers.format(result.seconds(), 3));
    out.println();
    out.println(result.verdict());
    if (sample != null) {
      out.println(
          "These figures hold for the sample of "
              + Numbers.count(sample, "scenario")
              + ", not for the whole tree.");
    }
    if (!Double.isFinite(objective(result))) {
      return;
    }
    double[] x = result.point();
    int[] used = IntStream.range(0, firstStage.size()).filter(j -> x[j] != 0).toArray();
    out.println();
    out.println(
        used.length == 0 ? "The first stage is all 0." : "The first stage, where it is not 0:");
    IntStream.of(used)
        .limit(LISTED)
        .forEach(j -> out.printf("  %-10s %s%n", firstStage.get(j), shown(x[j])));
    if (used.length > LISTED) {
      out.println("  and " + (used.length - LISTED) + " more");
    }
  }

  private static String shown(double value) {
    return Double.isFinite(value) ? Numbers.format(value, 10) : "none";
  }
}
