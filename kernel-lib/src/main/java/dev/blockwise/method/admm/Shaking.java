package dev.blockwise.method.admm;

import dev.blockwise.solve.internal.Recorder;
import dev.blockwise.solve.internal.Requirements;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * The closing test on a model that is not known to be convex. The penalty can hold the blocks at a
 * saddle or an inflection, so a settled point is shaken one way and then the other, and the best
 * point that settles is the answer.
 */
final class Shaking {
  private static final int SHAKES = 2;

  private final Splitting splitting;
  private final double tolerance;
  private @Nullable Iterate best;
  private @Nullable Iterate shaken;
  private double[] bestPoint = new double[0];
  private double[] bestMultipliers = new double[0];
  private double bestObjective;
  private int shakes;
  private int deadline;

  Shaking(Splitting splitting, double tolerance) {
    this.splitting = splitting;
    this.tolerance = tolerance;
  }

  /** True if it has ended the run or has a {@link #next} iterate; false to iterate as usual. */
  boolean intervenes(
      boolean settled, double[] point, double objective, Iterate at, Recorder recorder) {
    double margin = 10 * tolerance * Math.max(1, Math.abs(bestObjective));
    boolean better = best == null || objective < bestObjective - margin;
    if (!settled
        && (best == null
            || recorder.iteration() < deadline
            || (better && recorder.isFeasible(point)))) {
      return false;
    }
    if (settled && better) {
      best = at;
      bestPoint = point;
      bestMultipliers = splitting.multipliers(at.prices());
      bestObjective = objective;
    }
    Iterate from = Objects.requireNonNull(best);
    shaken = from;
    if (shakes == SHAKES) {
      return endsAtBest(recorder);
    }
    double sign = shakes++ == 0 ? 1 : -1;
    var random = new Random(1);
    double[] targets = from.targets().clone();
    for (Splitting.Agreement agreement : splitting.agreements) {
      for (int s : agreement.shares()) {
        targets[s] +=
            sign * random.nextDouble(0.01, 0.1) * Math.max(Math.abs(targets[s]), agreement.unit());
      }
    }
    shaken = new Iterate(splitting.agree(targets), from.prices(), from.rho());
    deadline = recorder.iteration() + 300;
    recorder.say(() -> "This may be a saddle point, so the targets are shaken to find out.");
    return true;
  }

  Iterate next() {
    return Objects.requireNonNull(shaken);
  }

  /** Ends the run at the best settled point; false if there is none. */
  boolean endsAtBest(Recorder recorder) {
    if (best == null) {
      return false;
    }
    recorder.prices(bestMultipliers);
    recorder.solved(
        bestPoint,
        "Both residuals are within the tolerance. "
            + Requirements.whatStationarityProves(splitting.problem));
    return true;
  }
}
