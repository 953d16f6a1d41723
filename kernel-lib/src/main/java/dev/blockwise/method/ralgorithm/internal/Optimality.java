package dev.blockwise.method.ralgorithm.internal;

import dev.blockwise.model.internal.Convexity;
import dev.blockwise.solve.Status;
import dev.blockwise.solve.internal.Recorder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What follows a round that ends at a feasible point: the level test, then a verdict or a restart.
 */
final class Optimality {
  private static final int MOST_DESCENTS = 40;
  private static final int MOST_UNDECIDED = 5;
  private static final int MOST_LOWERINGS = 2;
  static final double MOST_WIDENING = 64;

  /** So many restarts keep the variables on their bounds; later ones free them all. */
  private static final int QUICK_DESCENTS = 3;

  /** An objective below minus this is about to overflow. */
  private static final double BOTTOMLESS = 1e100;

  private final Rounds rounds;
  private final Penalty penalty;
  private final Journal journal;
  private @Nullable Boolean convex;
  private boolean relaxed;
  private int lowerings;
  private int descents;
  private int undecided;
  private double widening = 1;
  private double lastTested = Double.NaN;

  Optimality(Rounds rounds) {
    this.rounds = rounds;
    penalty = rounds.penalty;
    journal = rounds.journal;
  }

  void test(Recorder recorder, Round ended, double[] x) {
    if (convex == null) {
      convex = Convexity.isConvex(penalty.problem);
    }
    rounds.rescale(x);
    var test = new LevelTest(penalty, x, gapAt(x));
    LevelTest.Finding finding = test.run(convex);
    boolean far = rounds.horizon.isNear(x);
    if (finding == LevelTest.Finding.PASSED && far && rounds.horizon.gainsFade()) {
      runAway(recorder, x, false);
    } else if (finding == LevelTest.Finding.PASSED) {
      accept(recorder, test);
    } else if (far && isBestWithinHorizon(test)) {
      widenHorizon(recorder, test);
    } else if (test.value() < -BOTTOMLESS && ended.blockedAt() != null) {
      runAway(recorder, x, true);
    } else if (!convex
        && descents + undecided >= QUICK_DESCENTS
        && lowerings < MOST_LOWERINGS
        && penalty.forgetRaises()) {
      lowerings++;
      restartWithLowerPenalties(recorder, x);
    } else if (finding == LevelTest.Finding.LOWER_POINT && descents < MOST_DESCENTS) {
      descend(recorder, test);
    } else if (finding == LevelTest.Finding.UNDECIDED && undecided < MOST_UNDECIDED) {
      undecided++;
      rounds.bePatient();
      rounds.restart(rounds.shaker.near(x, Rounds.SHORT_STEP), Rounds.SHORT_STEP);
      journal.event(
          recorder, "shaken", () -> "The test of optimality is undecided, so it restarts nearby.");
    } else {
      double[] beyond = ended.blockedAt() != null ? ended.blockedAt() : test.undefined();
      recorder.stop(
          Status.STALLED,
          beyond == null ? Verdicts.NO_HEADWAY : Verdicts.blocked(penalty.problem, beyond));
    }
  }

  /** Where restarts gain next to nothing, a wider gap may still be shown; the verdict states it. */
  private double gapAt(double[] x) {
    double value = penalty.value(x);
    double accuracy = penalty.accuracy(value);
    if (Math.abs(value - lastTested) < 10 * widening * accuracy) {
      widening = Math.min(MOST_WIDENING, 4 * widening);
    }
    lastTested = value;
    return widening * accuracy;
  }

  private void accept(Recorder recorder, LevelTest test) {
    if (test.isGlobal()) {
      Verdicts.solved(recorder, test);
    } else if (!relaxed && penalty.relax(test.multipliers())) {
      relaxed = true;
      restartWithLowerPenalties(recorder, test.centre());
    } else {
      challenge(recorder, test);
    }
  }

  /** Shakes a point that has passed the test and every shake so far, or else ends the run there. */
  void challenge(Recorder recorder, LevelTest passed) {
    if (rounds.challenge(passed)) {
      journal.event(
          recorder,
          "shaken",
          () ->
              "The subgradients around the best point balance. They do at a saddle too, so it"
                  + " restarts from a shaken point.");
    } else {
      Verdicts.solved(recorder, passed);
    }
  }

  private boolean isBestWithinHorizon(LevelTest failed) {
    Horizon horizon = rounds.horizon;
    var within =
        new LevelTest(penalty, failed.centre(), 100 * failed.gap(), horizon.low, horizon.high);
    return within.run(false) != LevelTest.Finding.LOWER_POINT;
  }

  private void widenHorizon(Recorder recorder, LevelTest test) {
    Horizon horizon = rounds.horizon;
    Optional<double[]> far = Ray.follow(recorder, penalty, penalty.problem.start(), test.centre());
    if (far.isPresent()) {
      runAway(recorder, far.get(), true);
      return;
    }
    horizon.noteBest(test.value());
    if (horizon.hasRunAway(test.centre())) {
      runAway(recorder, test.centre(), horizon.gainsSteadily());
      return;
    }
    horizon.open();
    rounds.restart(test.centre(), Rounds.LONG_STEP);
    journal.event(
        recorder,
        "horizon widened",
        () ->
            "The point has grown hundreds of times and better ones lie further out, so it rescales and restarts.");
  }

  private void runAway(Recorder recorder, double[] x, boolean unbounded) {
    penalty.value(x);
    recorder.replaceBest(x, penalty.objective(), penalty.violation());
    recorder.stop(
        unbounded ? Status.UNBOUNDED : Status.STALLED, Verdicts.runaway(penalty, x, unbounded));
  }

  private void descend(Recorder recorder, LevelTest test) {
    if (descents++ > 0) {
      rounds.bePatient();
    }
    double[] lower = test.probe();
    boolean[] held = descents <= QUICK_DESCENTS ? test.onBounds() : new boolean[lower.length];
    rounds.restart(lower, held, Rounds.SHORT_STEP);
    journal.event(
        recorder,
        "restart",
        () -> "The test of optimality finds a lower point, so it restarts there.");
  }

  private void restartWithLowerPenalties(Recorder recorder, double[] x) {
    rounds.restart(x, Rounds.SHORT_STEP);
    journal.event(
        recorder,
        "penalty lowered",
        () ->
            "Penalties far above the prices can jam a search in a curved ravine, so it lowers them.");
  }
}
