package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Convexity;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.plot.internal.Numbers;
import dev.blockwise.solve.Status;
import dev.blockwise.solve.internal.Log;
import dev.blockwise.solve.internal.Recorder;
import dev.blockwise.solve.internal.Requirements;
import dev.blockwise.solve.internal.Solver;
import dev.blockwise.solve.internal.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** One run of the linearization method: advances the search, and decides what its ending proves. */
public final class LinearizationSolver implements Solver {
  private static final int MOST_RESTARTS = 5;

  private final Problem problem;
  private final Settings settings;
  private final Workers workers;
  private final Supplier<Cut> cut;
  private @Nullable Work work;

  private LinearizationSolver(
      Problem problem, Settings settings, Workers workers, Supplier<Cut> cut) {
    this.problem = problem;
    this.settings = settings;
    this.workers = workers;
    this.cut = cut;
  }

  /** A run on the blocks of a smooth problem. */
  public static Solver decomposed(Problem problem, Settings settings, Workers workers) {
    return new LinearizationSolver(problem, settings, workers, () -> Cut.byBlocks(problem).sliced(problem));
  }

  /** A run on a smooth problem taken as one block: dense sequential quadratic programming. */
  public static Solver whole(Problem problem, double tolerance) {
    var settings = new Settings(false, tolerance, Settings.EPSILON, Settings.DELTA);
    return new LinearizationSolver(problem, settings, new Workers(1), () -> Cut.whole(problem));
  }

  @Override
  public void iterate(Recorder recorder) {
    if (work == null) {
      var context =
          new Context(
              new Layout(problem, cut.get()), settings, workers, recorder::checkpoint);
      double[] given = problem.start();
      Linearized start = Starts.defined(context, given);
      if (start == null) {
        recorder.stop(
            Status.STALLED,
            "The method needs a start where all functions and their derivatives are finite, and found none near the given one. "
                + problem.whyUndefined(given).orElse("A derivative is infinite there.")
                + " Give another start, or bounds that keep the variables in the domain.");
        return;
      }
      work = new Work(context, recorder, start);
      if (!Arrays.equals(start.x, given)) {
        recorder.say(
            () -> "A function or a derivative is undefined at the start, so the start was moved.");
      }
    }
    work.iterate();
  }

  @Override
  public Map<String, Supplier<Table>> tables() {
    return Map.of(
        "coordination",
        work == null ? new Log("coordination").snapshot() : work.journal.coordination());
  }

  private final class Work {
    final Context context;
    final Recorder recorder;
    final Journal journal;
    final Runaway runaway;
    Search search;
    boolean wasFeasible;
    int restarts;

    /** An iteration that is made but not yet judged, because an interrupt came between. */
    Search.@Nullable Iteration pending;

    Work(Context context, Recorder recorder, Linearized start) {
      this.context = context;
      this.recorder = recorder;
      journal = new Journal(context.layout);
      runaway = new Runaway(context, start);
      search = new Search(context, start, settings.published());
      recorder.point(start.x, start.point.objective, start.point.violation);
    }

    void iterate() {
      journal.begin(recorder.iteration());
      try {
        wasFeasible |= search.isFeasible();
        Search.Iteration done = pending != null ? pending : search.advance(journal);
        pending = done;
        journal.write(recorder, done);
        if (done.direction() != null && !done.restoring()) {
          recorder.prices(done.direction().multipliers());
        }
        judge(done);
        pending = null;
      } finally {
        recorder.blockSolves(context.blockSolves);
        context.blockSolves = 0;
      }
    }

    private void judge(Search.Iteration done) {
      switch (done.state()) {
        case UNDER_WAY -> watchForRunaway();
        case STATIONARY -> judgeStationary(done);
        case LEAST_VIOLATION -> judgeLeastViolation(true);
        case INCONSISTENT -> judgeInconsistent();
        case STUCK -> judgeStuck(done);
      }
    }

    private void judgeStationary(Search.Iteration done) {
      boolean convex = Convexity.isConvex(problem);
      Search better = convex ? null : Probes.escape(context, search);
      if (better != null && settings.published()) {
        recorder.stop(
            Status.STALLED,
            "The step p is zero, but the point is no local optimum: a better one lies close by. The published method stops at any stationary point; give another start, or use the default, which moves on.");
      } else if (better != null) {
        search = better;
        recorder.say(
            () ->
                "The point is stationary, but a search from a small nudge away found a better one, and the run goes on from there.");
      } else {
        recorder.solved(
            search.here().x,
            "The Karush-Kuhn-Tucker conditions hold to "
                + Numbers.format(Math.max(done.error(), settings.tolerance()), 2)
                + (done.error() > settings.tolerance() ? ", and rounding allows no better. " : ". ")
                + Requirements.whatStationarityProves(problem));
      }
    }

    private void judgeLeastViolation(boolean stationary) {
      Linearized least = search.here();
      if (stationary && !wasFeasible && provesInfeasible(search)) {
        return;
      }
      Probes.Feasibility found = Probes.restart(context, least);
      Search feasible = found.feasible();
      if (feasible != null && restarts++ < MOST_RESTARTS) {
        search = feasible;
        recorder.say(
            () ->
                "No small move lowers the violation here, but a search from another start found a feasible point, and the run goes on from there.");
      } else if (stationary && found.unanimous() && !wasFeasible && !recorder.isFeasible(least.x)) {
        recorder.stop(
            Status.INFEASIBLE,
            conflict(search)
                + " Searches from "
                + Probes.RESTARTS
                + " scattered starts all came down to a violation too. The constraints are not known to be convex, so this is strong evidence and not a proof.");
      } else {
        recorder.stop(
            Status.STALLED,
            conflict(search) + " A feasible point may still lie elsewhere: try another start.");
      }
    }

    /** Stops the run if the violated rows are convex, for then the least violation is global. */
    private boolean provesInfeasible(Search least) {
      double[] weights = least.violationWeights();
      boolean convex =
          IntStream.range(0, weights.length)
              .filter(i -> weights[i] != 0)
              .allMatch(
                  i ->
                      Convexity.isConvex(
                          problem, context.layout.function(i).scaled(Math.signum(weights[i]))));
      if (!convex || recorder.isFeasible(least.here().x)) {
        return false;
      }
      recorder.point(least.here().x);
      recorder.stop(
          Status.INFEASIBLE,
          conflict(least)
              + " These are convex on the side that is broken, so no point meets them all within the bounds.");
      return true;
    }

    private String conflict(Search least) {
      double[] weights = least.violationWeights();
      double[] norms = least.here().rowNorm;
      Point point = least.here().point;
      List<String> names =
          IntStream.range(0, weights.length)
              .filter(
                  i ->
                      context.layout.rows[i].excess(point.values[i])
                          > Math.min(1e-9 * norms[i], point.violation / 2))
              .mapToObj(i -> "\"" + problem.rowName(i) + "\"")
              .toList();
      return "No small move lowers the violation of "
          + String.join(", ", names.subList(0, Math.min(5, names.size())))
          + (names.size() > 5 ? " and " + (names.size() - 5) + " more" : "")
          + ", which stays at "
          + Numbers.format(point.violation, 3)
          + ".";
    }

    private void judgeInconsistent() {
      if (!diagnosesInfeasible()) {
        recorder.stop(
            Status.STALLED,
            "The linearized constraints have no solution at this point, which can happen on a feasible model. The published method has no rule for that; give another start, or use the default.");
      }
    }

    /** The published rules cannot tell why they failed, so the default's are asked. */
    private boolean diagnosesInfeasible() {
      var second = new Search(context, search.here(), false);
      return !wasFeasible
          && Probes.restore(second) == Search.State.LEAST_VIOLATION
          && provesInfeasible(second);
    }

    private void watchForRunaway() {
      Linearized here = search.here();
      if (runaway.note(here, recorder.iteration()) && search.isFeasible() && runaway.fallsAlongRay(here)) {
 stopUnbounded(here);
 return;
}
      if (search.isRestoring() || !runaway.isFarOut(here)) {
        return;
      }
      if (search.isFeasible()) {
        if (!provesUnbounded(here) && Vectors.largest(here.x) > 1e20) {
          recorder.stop(
              Status.STALLED,
              "The variables grow without limit while the objective improves ever more slowly. The optimum may not be attained: add bounds.");
        }
      } else if (settings.published() || !search.beginRestoring()) {
        recorder.stop(
            Status.STALLED,
            "The iterates run away without meeting the constraints. Add bounds, or give another start.");
      }
    }

    private boolean provesUnbounded(Linearized here) {
      if (!runaway.keepsPace(here)
          && !runaway.fallsAlongRay(here)
          && !runaway.fallsIntoPole(here)) {
        return false; } stopUnbounded(here); return true; }

private void stopUnbounded(Linearized here) { recorder.replaceBest(here.x, here.point.objective, here.point.violation);
      recorder.stop(
          Status.UNBOUNDED,
          "The objective has reached "
              + Numbers.format(problem.reported(here.point.objective), 3)
              + " at a feasible point, and goes on improving without slowing down as far as 1e20 or beyond. Look for a missing bound or constraint.");
    }

    private void judgeStuck(Search.Iteration done) {
      if (search.isFeasible()
          ? provesUnbounded(search.here())
          : settings.published() && diagnosesInfeasible()) {
        return;
      }
      if (done.restoring()) {
        judgeLeastViolation(false);
        return;
      }
      recorder.stop(
          Status.STALLED,
          "No step lowers the merit function, yet the Karush-Kuhn-Tucker conditions "
              + (Double.isNaN(done.error())
                  ? "could not be checked"
                  : "are missed by " + Numbers.format(done.error(), 2))
              + ". The tolerance may be finer than rounding allows, the model badly scaled, or the point on the edge of a function's domain or without multipliers. Loosen the tolerance, rescale, or add bounds.");
    }
  }
}
