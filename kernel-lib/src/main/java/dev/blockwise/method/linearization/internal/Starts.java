package dev.blockwise.method.linearization.internal;

import dev.blockwise.engine.verdict.Perturbation;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.numeric.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a start inside the domain of every function. */
final class Starts {
  private static final int ATTEMPTS = 200;

  /**
   * How far to move a variable of an undefined term, as shares of its size: the likeliest first.
   */
  private static final double[] DISTANCES = {0.1, 0.01, 1, 1e-4, 10, 100, 1e4};

  private Starts() {}

  /** The point itself if all values and derivatives are finite there, or else one such nearby. */
  static @Nullable Linearized defined(Context context, double[] start) {
    var random = new Random(1);
    Problem problem = context.layout.problem;
    var perturbation = new Perturbation(problem);
    double[] x = start;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Linearized found = Linearized.at(context, x);
      if (found != null) {
        return found;
      }
      double distance = DISTANCES[attempt / 2 % DISTANCES.length];
      int[] culprits = variablesOfUndefinedTerms(context, x);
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
        x[j] = perturbation.moved(j, centre, share * distance);
      }
    }
    return null;
  }

  static int[] variablesOfUndefinedTerms(Context context, double[] x) {
    Layout layout = context.layout;
    @Nullable Piece[] undefined = new Piece[layout.blockCount()];
    context.sweeps.forEach(
        Context.NEVER_STOP,
        (b, piece, sweep) -> undefined[b] = piece.isDefined(sweep, x) ? null : piece);
    Stream<Piece> ties =
        IntStream.range(0, layout.ties.size())
            .filter(k -> !layout.ties.get(k).isDefined(context.sweeps.ties.get(k), x))
            .mapToObj(layout.ties::get);
    return Stream.concat(Arrays.stream(undefined).filter(Objects::nonNull), ties)
        .flatMapToInt(piece -> IntStream.of(piece.variables))
        .toArray();
  }
}
