package dev.blockwise.method.ralgorithm.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Seeded random moves: off a saddle, out of a hollow, or into the region where F is defined. */
final class Shaker {
  /** The first move to try, in scaled variables. */
  private static final double GENTLE = 1e-2;

  private static final int TRIES_FOR_A_START = 400;
  private static final int MOST_RESIZINGS = 16;
  private static final int SHORTER_SHAKES = 3;

  /** A shake may raise F by this many gaps: far enough to matter, near enough to come back. */
  private static final double RISE = 1e6;

  /** The longest move to try, in scaled variables. */
  private static final double LONGEST = 25;

  private final Penalty penalty;
  private final SplittableRandom random;
  private @Nullable LevelTest scanned;
  private double[] units = {};
  private double @Nullable [] lowerPoint;

  Shaker(Penalty penalty, long seed) {
    this.penalty = penalty;
    random = new SplittableRandom(seed);
  }

  /**
   * How far each variable can move alone before F rises much. Those that are pressed against a
   * bound keep their scale.
   */
  double[] units(LevelTest test) {
    if (!test.equals(scanned)) {
      lowerPoint = null;
      boolean[] pressed = test.pressed();
      units = penalty.scale.clone();
      for (int j = 0; j < units.length; j++) {
        double reach = pressed[j] ? 0 : Math.max(reach(test, j, -1), reach(test, j, 1));
        units[j] = reach > 0 ? reach : units[j];
      }
      scanned = test;
    }
    return units;
  }

  /**
   * Looks for what slopes cannot show. It returns a point that is lower by the gap, if moving one
   * variable or all at once finds one, and else a random point this many {@link #units} away.
   */
  double[] around(LevelTest test, double size) {
    double[] x = test.centre();
    double[] shaken = near(x, test.pressed(), units(test), size);
    if (lowerPoint != null) {
      return lowerPoint;
    }
    double lower = test.value() - test.gap();
    for (int k = 0; k < 2 * SHORTER_SHAKES; k++) {
      double share = (k % 2 == 0 ? 1 : -1) * Math.scalb(1.0, -2 * (k / 2));
      double[] along = new double[x.length];
      Arrays.setAll(along, j -> x[j] + share * (shaken[j] - x[j]));
      penalty.problem.clamp(along);
      if (penalty.value(along) < lower) {
        return along;
      }
    }
    return shaken;
  }

  private double reach(LevelTest test, int j, int sign) {
    double from = test.centre()[j];
    double room = sign > 0 ? penalty.upper[j] - from : from - penalty.lower[j];

    double longest = Math.min(room, Math.max(1, LONGEST * penalty.scale[j]));
    double length = Math.min(longest, GENTLE * penalty.scale[j]);
    double reach = 0;
    boolean tooLong = false;
    for (int k = 0; k < MOST_RESIZINGS && reach < longest && !(tooLong && reach > 0); k++) {
      double[] trial = test.centre().clone();
      trial[j] = from + sign * length;
      penalty.problem.clamp(trial);
      double rise = penalty.value(trial) - test.value();
      if (rise < -test.gap()) {
        lowerPoint = trial;
      }
      boolean fits = rise <= RISE * test.gap();
      reach = fits ? length : reach;
      tooLong |= !fits;
      length = fits ? Math.min(longest, 5 * length) : length / 5;
    }
    return reach > 0 ? reach : length;
  }

  /**
   * A point about this far away, in scaled variables, at which F is defined; or the point itself.
   */
  double[] near(double[] x, double size) {
    return near(x, new boolean[x.length], penalty.scale, size);
  }

  private double[] near(double[] x, boolean[] held, double[] units, double size) {
    for (double radius = size; radius > 1e-6 * size; radius /= 2) {
      double[] moved = moved(x, held, units, radius, 0);
      if (!Double.isNaN(penalty.value(moved))) {
        return moved;
      }
    }
    return x;
  }

  /** The start if F is defined there, or else a point where it is, the nearer the better. */
  Optional<double[]> definedStart() {
    double[] start = penalty.problem.start();
    penalty.rescale(start);
    double[] x = start;
    for (int tries = 0; Double.isNaN(penalty.value(x)); tries++) {
      if (tries == TRIES_FOR_A_START) {
        return Optional.empty();
      }
      // Logarithms and roots mostly want every variable moved the same way.
      int side = tries % 8 == 0 ? 1 : tries % 8 == 1 ? -1 : 0;
      x = moved(start, new boolean[x.length], penalty.scale, Math.pow(10, tries / 50.0 - 2), side);
    }
    return Optional.of(x);
  }

  private double[] moved(double[] x, boolean[] held, double[] units, double radius, int side) {
    double[] moved = x.clone();
    for (int j = 0; j < x.length; j++) {
      if (!held[j]) {
        int sign = side != 0 ? side : random.nextBoolean() ? 1 : -1;
        double shift = sign * radius * units[j] * random.nextDouble(0.3, 1);
        boolean outside = x[j] + shift < penalty.lower[j] || x[j] + shift > penalty.upper[j];
        moved[j] += outside ? -shift : shift;
      }
    }
    penalty.problem.clamp(moved);
    return moved;
  }
}
