package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Problem;
import dev.blockwise.numeric.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Points to start from other than the user's: inside the domain, or a random step away. */
final class Starts {
  private static final int ATTEMPTS = 200;
  private static final double[] DISTANCES = {0.1, 0.01, 1, 1e-4, 10, 100, 1e4};

  private Starts() {}

  /** The point itself if all values and derivatives are finite there, or else one such nearby. */
  static @Nullable Linearized defined(Context context, double[] start) {
    var random = new Random(1);
    Problem problem = context.layout.problem;
    double[] x = start;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Linearized found = Linearized.at(context, x);
      if (found != null) {
        return found;
      }
      double distance = DISTANCES[attempt / 2 % DISTANCES.length];
      int[] culprits = variablesOfUndefinedTerms(context.layout, x);
      x = x.clone();
      for (int j : culprits) {
        // Most domains ask for positive arguments, so all variables go one way at first.
        double share =
            attempt % (ATTEMPTS / 2) < 2 * DISTANCES.length
                ? 1 - 2 * (attempt % 2)
                : 2 * random.nextDouble() - 1;
        // A start may be far off, and most domains lie around the origin.
        double centre =
            attempt < ATTEMPTS / 2
                ? start[j]
                : Vectors.clamp(0, problem.lower(j), problem.upper(j));
        x[j] = moved(problem, j, centre, share * distance);
      }
    }
    return null;
  }

  static int[] variablesOfUndefinedTerms(Layout layout, double[] x) {
    return Stream.concat(Arrays.stream(layout.own).filter(Objects::nonNull), layout.ties.stream())
        .filter(piece -> !piece.isDefined(x))
        .flatMapToInt(piece -> IntStream.of(piece.variables))
        .toArray();
  }

  /**
   * Moves each variable by about this share of its scale, or less if the model is undefined there.
   * Attempts 2k and 2k + 1 go opposite ways.
   */
  static @Nullable Linearized nudged(Context context, double[] from, double distance, int attempt) {
    for (double share = distance; share > 1e-7 * distance; share /= 10) {
      var random = new Random(7919L * (attempt / 2 + 1));
      double[] x = new double[from.length];
      for (int j = 0; j < x.length; j++) {
        double size = share * (0.5 + 0.5 * random.nextDouble());
        boolean up = random.nextBoolean() == (attempt % 2 == 0);
        x[j] = moved(context.layout.problem, j, from[j], up ? size : -size);
      }
      Linearized found = Linearized.at(context, x);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** A move that a bound leaves no room for goes the other way. */
  private static double moved(Problem problem, int j, double from, double share) {
    double lower = problem.lower(j);
    double upper = problem.upper(j);
    double step =
        Math.min(
            Math.abs(share) * Math.min(Vectors.scale(from), upper - lower), 0.9 * (upper - lower));
    double ahead = share > 0 ? upper - from : from - lower;
    if (ahead < step / 100) {
      return Vectors.clamp(from - Math.copySign(step, share), lower, upper);
    }
    return from + Math.copySign(Math.min(step, 0.9 * ahead), share);
  }
}
