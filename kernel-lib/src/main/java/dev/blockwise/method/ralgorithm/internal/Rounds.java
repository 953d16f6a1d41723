package dev.blockwise.method.ralgorithm.internal;

import dev.blockwise.solve.internal.Recorder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The round in progress, and the ways to begin another. */
final class Rounds {
  /**
   * The first step of a round that may have far to go, and of one that has not, in scaled
   * variables.
   */
  static final double LONG_STEP = 0.3;

  static final double SHORT_STEP = 1e-2;

  private static final int MOST_PATIENCE = 6;
  private static final double[] SHAKES = {1, 0.1};

  final Penalty penalty;
  final Journal journal;
  final Shaker shaker;
  final Horizon horizon;
  final double dilation;
  private @Nullable Round round;

  /** A test that has passed, while a round from a shaken point tries to beat its point. */
  private @Nullable LevelTest challenged;

  /** Where the last restart began. */
  private double[] origin;

  private int challenges;
  private int patience;

  Rounds(Penalty penalty, double dilation, long seed) {
    this.penalty = penalty;
    this.dilation = dilation;
    journal = new Journal(penalty);
    shaker = new Shaker(penalty, seed);
    horizon = new Horizon(penalty);
    origin = penalty.problem.start();
  }

  @Nullable Round current() {
    return round;
  }

  @Nullable LevelTest challenged() {
    return challenged;
  }

  double[] origin() {
    return origin;
  }

  /** 0 for quick rounds; more makes them slower to hold variables and to stop. */
  int patience() {
    return patience;
  }

  /** Begins a round with fresh scales and every variable free. */
  void restart(double[] x, double step) {
    restart(x, new boolean[x.length], step);
  }

  void restart(double[] x, boolean[] held, double step) {
    rescale(x);
    origin = x;
    horizon.narrow(x);
    round = new Round(this, x, penalty.scale, held, step);
  }

  /** Begins a round in which a unit of each variable changes F by about as much. */
  void restartInMeasuredUnits(double[] x) {
    restart(x, SHORT_STEP);
    double[] units = shaker.units(new LevelTest(penalty, x, penalty.accuracy(penalty.value(x))));
    round = new Round(this, x, units, new boolean[x.length], 1);
  }

  /** Changes F, so that no earlier test counts any more. */
  void rescale(double[] x) {
    forgetChallenges();
    penalty.rescale(x);
  }

  void forgetChallenges() {
    challenged = null;
    challenges = 0;
  }

  /**
   * Begins a round, on the same F, from a shaken copy of a point that passed the test; false once
   * the point has survived enough of them. A long shake finds flat saddles, and a short one those
   * in a curved ravine.
   */
  boolean challenge(LevelTest passed) {
    if (challenges == SHAKES.length) {
      return false;
    }
    double size = SHAKES[challenges];
    double[] shaken = shaker.around(passed, size);
    round = new Round(this, shaken, shaker.units(passed), passed.pressed(), size);
    challenged = passed;
    challenges++;
    return true;
  }

  /**
   * Goes on without the variables that have settled on their bounds, unless that costs too much.
   */
  void holdSettled(Recorder recorder, Round ended) {
    Optional<Round> smaller = ended.withoutSettled(challenged == null);
    if (smaller.isPresent()) {
      round = smaller.get();
      journal.event(
          recorder,
          "bounds held",
          () ->
              "It holds the variables that keep hitting their bounds, and restarts on the other "
                  + smaller.get().freeCount()
                  + ".");
    }
  }

  /** Makes later rounds slower to hold variables and to stop. */
  void bePatient() {
    patience = Math.min(MOST_PATIENCE, patience + 1);
  }
}
