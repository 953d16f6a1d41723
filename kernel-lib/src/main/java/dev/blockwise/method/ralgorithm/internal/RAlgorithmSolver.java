package dev.blockwise.method.ralgorithm.internal;

import dev.blockwise.model.internal.Convexity;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.plot.internal.Numbers;
import dev.blockwise.solve.Status;
import dev.blockwise.solve.internal.Recorder;
import dev.blockwise.solve.internal.Requirements;
import dev.blockwise.solve.internal.Solver;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * The r-algorithm with its safeguards. It runs in rounds, and the end of each decides the next:
 * raise the penalty, widen the horizon, seek a feasible point, or test the point and shake it.
 */
public final class RAlgorithmSolver implements Solver {
  /** The matrix B has the square of this many entries. */
  public static final int MOST_VARIABLES = 4000;

  public static final double DILATION = 3;

  private static final double FIRST_STEP = 0.3;
  private static final double SMALLEST_STEP = 1e-3;
  private static final double SLACK = 1;
  private static final double RESTEP = 1;
  private static final double RESCALE = 1;
  private static final double KEEP = 0;
  private static final int MOST_RAISES = 40;
  private static final int MOST_CRAWLS = 30;
  private static final int MOST_FRUITLESS_RAISES = 3;
  private static final int MOST_FEASIBILITY_STARTS = 8;
  private static final int MOST_FAILED_TESTS = 40;
  private static final int MOST_UNDECIDED_TESTS = 5;

  /** A variable this many times larger than any number in the sides and bounds has run away. */
  private static final double FAR = 1e18;

  private final Problem problem;
  private final Penalty penalty;
  private final Journal journal;
  private final Shaker shaker;
  private final double dilation;
  private @Nullable Round round;
  private Round.State state = Round.State.GOING;
  private boolean[] held;

  /** Where the penalty was last rescaled, and the violation there. */
  private double[] anchor;

  private double anchorViolation;

  /** A test that has passed, while a round from a shaken point tries to beat its point. */
  private @Nullable LevelTest passed;

  private double @Nullable [] lastFeasible;
  private double[] units;
  private @Nullable Boolean convex;
  private boolean seekingFeasibility;
  private boolean relaxed;
  private double violationAtLastRaise = Double.POSITIVE_INFINITY;
  private double valueAtHorizon = Double.NaN;
  private double gainAtHorizon = Double.NaN;
  private int raises;
  private int crawls;
  private int flatStarts;
  private int resets;
  private int fruitlessRaises;
  private int feasibilityStarts;
  private int failedTests;
  private int undecidedTests;
  private int patience;

  /** A run with the default settings, on a continuous problem. */
  public RAlgorithmSolver(Problem problem, double tolerance) {
    this(problem, tolerance, Double.NaN, DILATION, 0);
  }

  /** A fixed penalty of NaN asks for automatic ones. */
  public RAlgorithmSolver(
      Problem problem, double tolerance, double fixedPenalty, double dilation, long seed) {
    this.problem = problem;
    this.dilation = dilation;
    penalty = new Penalty(problem, tolerance, fixedPenalty);
    journal = new Journal(penalty);
    shaker = new Shaker(penalty, seed);
    anchor = problem.start();
    held = new boolean[anchor.length];
    units = penalty.scale;
  }

  /** What keeps the r-algorithm from taking the problem. */
  public static Optional<String> obstacle(Problem problem) {
    if (problem.variableCount() > MOST_VARIABLES) {
      return Optional.of(
          "it has "
              + problem.variableCount()
              + " variables, and space dilation keeps a dense matrix that allows "
              + MOST_VARIABLES);
    }
    return Requirements.continuous(problem);
  }

  @Override
  public void iterate(Recorder recorder) {
    penalty.checkpoint = recorder::checkpoint;
    Round current = round == null ? begin(recorder) : round;
    if (current == null) {
      return;
    }
    if (state == Round.State.GOING) {
      state = current.step();
      journal.iteration(recorder, current.latest(), current.move());
      recorder.say(() -> current.story() + " " + journal.standing());
    }
    if (state == Round.State.SETTLED) {
      holdSettledVariables(recorder, current);
    } else if (state != Round.State.GOING) {
      conclude(recorder, current);
    }
  }

  private @Nullable Round begin(Recorder recorder) {
    Optional<double[]> start = shaker.definedStart();
    if (start.isEmpty()) {
      recorder.stop(Status.STALLED, Verdicts.undefinedStart(problem));
      return null;
    }
    if (!Arrays.equals(start.get(), problem.start())) {
      journal.event(
          recorder,
          "new start",
          () -> "A formula is undefined at the start, so the run begins at a point nearby.");
    }
    restart(start.get(), FIRST_STEP);
    journal.start(recorder, anchor);
    return round;
  }

  /** Begins a round with fresh scales and every variable free. */
  private void restart(double[] x, double step) {
    penalty.rescale(x);
    anchor = x;
    anchorViolation = penalty.violation();
    passed = null;
    units = penalty.scale;
    resume(x, new boolean[x.length], step);
  }

  /** Begins a round on the same F. */
  private void resume(double[] x, boolean[] toHold, double step) {
    held = toHold;
    round = new Round(penalty, x, units, held, step, patience, dilation);
    state = Round.State.GOING;
  }

  private void holdSettledVariables(Recorder recorder, Round ended) {
    boolean[] toHold = held.clone();
    double[] x = ended.settle(toHold);
    if (!(penalty.value(x) <= ended.bestValue() + SLACK * ended.recentPromise())
        || ended.isAtHorizon()) {
      state = Round.State.GOING;
      return;
    }
    if (passed == null && RESCALE > 0) {
      penalty.rescale(x);
    }
    resume(x, toHold, Math.min(FIRST_STEP, RESTEP * ended.recentMove()));
    int left = Objects.requireNonNull(round).freeCount();
    journal.event(
        recorder,
        "bounds held",
        () ->
            "It holds the variables that keep hitting their bounds, and restarts on the other "
                + left
                + ".");
  }

  private void conclude(Recorder recorder, Round ended) {
    double[] x = ended.best();
    double value = penalty.value(x);
    journal.point(recorder, x);
    if (seekingFeasibility) {
      judgeFeasibility(recorder, x, value);
    } else if (passed != null && !(value < passed.value() - passed.gap())) {
      Verdicts.solved(recorder, passed);
    } else if (state == Round.State.CRAWLING && crawls < MOST_CRAWLS) {
      crawls++;
      penalty.lower();
      restart(x, Shaker.GENTLE);
      journal.event(recorder, "restart", () -> "Progress is slow, so it rescales and restarts.");
    } else if (!isFeasible(recorder, x, value)) {
      raisePenalty(recorder, ended, x);
    } else if (ended.isAtHorizon()) {
      widenHorizon(recorder, x);
    } else {
      test(recorder, ended, x);
    }
  }

  private boolean isFeasible(Recorder recorder, double[] x, double value) {
    return penalty.charge() <= penalty.accuracy(value)
        && (penalty.violation() <= Round.FEASIBLE || recorder.isFeasible(x));
  }

  private void raisePenalty(Recorder recorder, Round ended, double[] x) {
    double violation = penalty.violation();
    if (state == Round.State.BLOCKED
        && ended.undefined() != null
        && raises >= MOST_FRUITLESS_RAISES) {
      stall(recorder, ended.undefined(), "");
      return;
    }
    if (ended.isAtHorizon() && violation < anchorViolation) {
      restart(x, FIRST_STEP);
      journal.event(recorder, "horizon widened", () -> "Feasible points lie further out.");
      return;
    }
    if (ended.neverMoved() && flatStarts < MOST_FEASIBILITY_STARTS) {
      restart(shaker.near(x, FIRST_STEP), FIRST_STEP);
      flatStarts++;
      journal.event(
          recorder, "new start", () -> "No slope leads toward feasibility, so it tries elsewhere.");
      return;
    }
    if (penalty.isFixed() || raises == MOST_RAISES) {
      recorder.stop(Status.STALLED, Verdicts.inexact(penalty));
      return;
    }
    penalty.raise();
    raises++;
    boolean ranOff = ended.isAtHorizon() || passed != null;
    fruitlessRaises = ranOff || violation < violationAtLastRaise / 2 ? 0 : fruitlessRaises + 1;
    violationAtLastRaise = Math.min(violation, violationAtLastRaise);
    patience += fruitlessRaises > 1 && patience < 3 ? 1 : 0;
    if (lastFeasible == null
        && (fruitlessRaises >= MOST_FRUITLESS_RAISES || raises > 2 * MOST_FRUITLESS_RAISES)) {
      seekFeasibility(true);
      restart(x, FIRST_STEP);
      journal.event(
          recorder,
          "seeking feasibility",
          () -> "Higher penalties do not help, so it now minimises the violation alone.");
      return;
    }
    if (lastFeasible != null && (passed != null || fruitlessRaises >= MOST_FRUITLESS_RAISES)) {
      restart(lastFeasible, Shaker.GENTLE);
    } else if (ranOff) {
      restart(anchor, FIRST_STEP / raises);
    } else {
      restart(x, Math.min(FIRST_STEP, 10 * ended.recentMove() + SMALLEST_STEP));
    }
    journal.event(
        recorder,
        "penalty raised",
        () ->
            "The round ended with a violation of "
                + Numbers.format(violation, 3)
                + ", so the penalties of the broken constraints are not exact. It raises them and restarts.");
  }

  private void seekFeasibility(boolean seek) {
    seekingFeasibility = seek;
    penalty.ignoreObjective(seek);
    fruitlessRaises = 0;
  }

  private void judgeFeasibility(Recorder recorder, double[] x, double value) {
    if (penalty.violation() <= Round.FEASIBLE || recorder.isFeasible(x)) {
      seekFeasibility(false);
      lastFeasible = Double.isFinite(penalty.objective()) ? x : anchor;
      restart(lastFeasible, Shaker.GENTLE);
      journal.event(
          recorder, "feasible", () -> "This point is feasible, so the objective counts again.");
      return;
    }
    var test = new LevelTest(penalty, x, Math.max(1e-3 * value, penalty.accuracy(value)));
    LevelTest.Finding finding = test.run(false);
    if (finding == LevelTest.Finding.LOWER_POINT && failedTests < MOST_FAILED_TESTS) {
      goOnFrom(recorder, test);
    } else if (finding == LevelTest.Finding.PASSED && provesInfeasibility(test)) {
      recorder.stop(Status.INFEASIBLE, Verdicts.infeasible(problem, test));
    } else if (feasibilityStarts < MOST_FEASIBILITY_STARTS) {
      double size = Math.pow(2, feasibilityStarts++ - 2.0);
      restart(shaker.near(x, size), FIRST_STEP);
      journal.event(
          recorder, "new start", () -> "The violation has a hollow here, so it tries elsewhere.");
    } else {
      stall(recorder, test.undefined(), Verdicts.noFeasiblePoint(problem, test));
    }
  }

  /** The sides in conflict must be convex, and their violation alone must stay above zero. */
  private boolean provesInfeasibility(LevelTest local) {
    if (!Verdicts.leansOnConvexSides(problem, local.multipliers())) {
      return false;
    }
    try {
      penalty.chargeOnlyConvexSides(true);
      double value = penalty.value(local.centre());
      var global = new LevelTest(penalty, local.centre(), value / 2);
      return value > 1e-10 && global.run(true) == LevelTest.Finding.PASSED && global.isGlobal();
    } finally {
      penalty.chargeOnlyConvexSides(false);
    }
  }

  private void widenHorizon(Recorder recorder, double[] x) {
    lastFeasible = x;
    double gain = valueAtHorizon - penalty.objective();
    boolean steady = gain > 0.5 * gainAtHorizon && gain > penalty.accuracy(valueAtHorizon);
    if (hasRunAway(x, steady ? FAR : FAR * FAR)) {
      recorder.replaceBest(x, penalty.objective(), penalty.violation());
      recorder.stop(
          steady ? Status.UNBOUNDED : Status.STALLED, Verdicts.runaway(penalty, x, steady));
      return;
    }
    valueAtHorizon = penalty.objective();
    gainAtHorizon = gain;
    restart(x, FIRST_STEP);
    journal.event(
        recorder,
        "horizon widened",
        () -> "The point has gone a thousand times its own size, so it rescales and restarts.");
  }

  private boolean hasRunAway(double[] x, double far) {
    double limit = far * penalty.largestSide();
    return IntStream.range(0, x.length)
        .filter(j -> Double.isInfinite(x[j] > 0 ? problem.upper(j) : problem.lower(j)))
        .anyMatch(j -> Math.abs(x[j]) > limit);
  }

  private void test(Recorder recorder, Round ended, double[] x) {
    if (convex == null) {
      convex = Convexity.isConvex(problem);
    }
    lastFeasible = x;
    penalty.rescale(x);
    passed = null;
    double value = penalty.value(x);
    // Where rounding hides the gap, a wider one may still be shown; the verdict states it.
    var test = new LevelTest(penalty, x, penalty.accuracy(value) * Math.pow(3, undecidedTests));
    LevelTest.Finding finding = test.run(convex);
    if (finding == LevelTest.Finding.PASSED) {
      accept(recorder, test);
    } else if (value < -1e100) {
      recorder.stop(Status.UNBOUNDED, Verdicts.runaway(penalty, x, true));
    } else if (!convex && resets < 2 && penalty.forgetRaises()) {
      resets++;
      restart(x, Shaker.GENTLE);
      journal.event(
          recorder,
          "penalty lowered",
          () -> "High penalties can jam the search in a curved ravine, so it lowers them.");
    } else if (finding == LevelTest.Finding.LOWER_POINT && failedTests < MOST_FAILED_TESTS) {
      goOnFrom(recorder, test);
    } else if (finding == LevelTest.Finding.UNDECIDED && undecidedTests < MOST_UNDECIDED_TESTS) {
      undecidedTests++;
      patience++;
      restart(shaker.near(x, Shaker.GENTLE), Shaker.GENTLE);
      journal.event(
          recorder, "shaken", () -> "The test of optimality is undecided, so it restarts nearby.");
    } else {
      stall(
          recorder,
          state == Round.State.BLOCKED ? ended.undefined() : test.undefined(),
          "Restarts no longer make headway, and the test of optimality does not pass. Look for a"
              + " pole, a cusp or noise near the best point, or loosen the tolerance.");
    }
  }

  private void goOnFrom(Recorder recorder, LevelTest test) {
    double step = Math.max(SMALLEST_STEP, Math.min(FIRST_STEP, test.probeDistance()));
    patience = Math.max(patience, Math.min(failedTests, 6));
    restart(test.probe(), step);
    if (failedTests < KEEP) {
      resume(test.probe(), test.onBounds(), step);
    }
    failedTests++;
    journal.event(
        recorder,
        "restart",
        () -> "The test of optimality finds a lower point, so it restarts there.");
  }

  private void accept(Recorder recorder, LevelTest test) {
    if (test.isGlobal()) {
      Verdicts.solved(recorder, test);
    } else if (!relaxed && penalty.relax(test.multipliers())) {
      relaxed = true;
      restart(test.centre(), Shaker.GENTLE);
      journal.event(
          recorder,
          "penalty lowered",
          () -> "Penalties far above the multipliers can hide a way down, so it lowers them.");
    } else {
      Shaker.Shake shake = shaker.around(test);
      passed = test;
      units = shake.units();
      resume(shake.point(), test.pressed(), 1);
      journal.event(
          recorder,
          "shaken",
          () ->
              "The subgradients around the best point balance. They do at a saddle too, so it"
                  + " restarts from a shaken point.");
    }
  }

  private void stall(Recorder recorder, double @Nullable [] undefined, String otherwise) {
    recorder.stop(
        Status.STALLED, undefined == null ? otherwise : Verdicts.blocked(problem, undefined));
  }

  @Override
  public Map<String, Supplier<Table>> tables() {
    return journal.tables();
  }
}
