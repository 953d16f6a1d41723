package dev.blockwise.method.ralgorithm.internal;

import dev.blockwise.numeric.QuadraticProgram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether any point is lower than a given one by more than a gap, without trusting the
 * method that found it.
 *
 * <p>Each evaluation gives a cut, {@code F(y) >= F(p) + g'(y - p)} if F is convex. The test goes to
 * the nearest point within the bounds at which every cut lies below {@code F(x) - gap}, evaluates
 * there, and adds that cut. It ends at a lower point, or when no such point is left: then a convex
 * combination of the subgradients is zero, and its weights give the multipliers. A cut that passes
 * above F(x) shows that F is not convex that far out, and the test draws in its radius.
 */
final class LevelTest {
  /** How the test ended. */
  enum Finding {
    PASSED,
    LOWER_POINT,
    UNDECIDED
  }

  /** Radii in scaled variables: the first, the least that proves anything, and for a convex F. */
  private static final double RADIUS = 1e3;

  private static final double SMALLEST_RADIUS = 1e-6;
  private static final double CONVEX_RADIUS = 1e12;

  private final Penalty penalty;
  private final double[] centre;
  private final int size;
  private final double gap;
  private final double value;
  private final double[] gradient;
  private final List<double[]> cutWeights = new ArrayList<>();

  /** Its variables are the move, in units of {@link #unit}, and a costly rise of the level. */
  private final QuadraticProgram nearest;

  private final double unit;
  private final double[] multipliers;
  private final boolean[] pressed;
  private double[] probe;
  private double @Nullable [] undefined;
  private double radius = RADIUS;

  LevelTest(Penalty penalty, double[] point, double gap) {
    this.penalty = penalty;
    this.gap = gap;
    centre = point.clone();
    size = centre.length;
    gradient = new double[size];
    value = penalty.evaluate(centre, gradient);
    probe = centre;
    multipliers = new double[penalty.problem.rowCount()];
    pressed = new boolean[size];
    double squares = 0;
    for (int j = 0; j < size; j++) {
      squares += gradient[j] * penalty.scale[j] * gradient[j] * penalty.scale[j];
    }
    unit = Math.min(gap / Math.sqrt(squares), 1e-4);
    nearest = new QuadraticProgram(size + 1);
    for (int j = 0; j < size; j++) {
      double length = unit * penalty.scale[j];
      nearest.bounds(
          j, (penalty.lower[j] - centre[j]) / length, (penalty.upper[j] - centre[j]) / length);
    }
    addCut(0);
  }

  /** For a convex F the cuts hold everywhere, so the test goes on to cover the whole space. */
  Finding run(boolean convex) {
    Finding finding = cutAway(convex);
    if (finding != Finding.PASSED) {
      return finding;
    }
    readMultipliers();
    if (!convex || radius < RADIUS) {
      return finding;
    }
    radius = CONVEX_RADIUS;
    nearest.bounds(size, 0, 0);
    return cutAway(true);
  }

  private Finding cutAway(boolean convex) {
    double[] noCost = new double[size + 1];
    for (int cuts = 0; cuts < 200 + 30 * size; cuts++) {
      QuadraticProgram.Verdict verdict = nearest.solve(noCost, penalty.checkpoint);
      if (verdict != QuadraticProgram.Verdict.OPTIMAL) {
        return verdict == QuadraticProgram.Verdict.INFEASIBLE ? Finding.PASSED : Finding.UNDECIDED;
      }
      double distance = unit * Math.sqrt(2 * nearest.objective());
      if (distance > radius / 4) {
        return Finding.PASSED;
      }
      double found = probeAt(1);
      for (double share = 0.5; !isUsable(found, convex) && !(found < value - gap / 2); share /= 2) {
        undefined = Double.isNaN(found) ? probe : undefined;
        radius = 4 * share * distance;
        if (radius < SMALLEST_RADIUS) {
          return Finding.UNDECIDED;
        }
        found = probeAt(share);
      }
      if (found < value - gap / 2) {
        return Finding.LOWER_POINT;
      }
      addCut(Math.abs(shortfall(found)));
    }
    return Finding.UNDECIDED;
  }

  private double probeAt(double share) {
    probe = new double[size];
    for (int j = 0; j < size; j++) {
      probe[j] = centre[j] + share * unit * penalty.scale[j] * nearest.x(j);
      if (share == 1 && nearest.isBoundActive(j)) {
        boolean below = probe[j] - penalty.lower[j] < penalty.upper[j] - probe[j];
        probe[j] = below ? penalty.lower[j] : penalty.upper[j];
      }
    }
    penalty.problem.clamp(probe);
    return penalty.evaluate(probe, gradient);
  }

  private boolean isUsable(double found, boolean convex) {
    return !Double.isNaN(found) && (convex || shortfall(found) > -gap / 8);
  }

  /** How far below F the probe's cut passes at the centre. */
  private double shortfall(double found) {
    double below = value - found;
    for (int j = 0; j < size; j++) {
      below += gradient[j] * (probe[j] - centre[j]);
    }
    return below;
  }

  private void addCut(double shortfall) {
    double[] row = new double[size + 1];
    for (int j = 0; j < size; j++) {
      row[j] = gradient[j] * penalty.scale[j] * unit / gap;
    }
    row[size] = -unit / RADIUS;
    nearest.addRow(Double.NEGATIVE_INFINITY, row, shortfall / gap - 1);
    cutWeights.add(penalty.activeWeights());
  }

  private void readMultipliers() {
    double[] shares = nearest.rowMultipliers();
    double total = Arrays.stream(shares).sum();
    for (int cut = 0; cut < shares.length; cut++) {
      for (int i = 0; shares[cut] > 0 && i < multipliers.length; i++) {
        multipliers[i] += shares[cut] / total * cutWeights.get(cut)[i];
      }
    }
    for (int j = 0; j < size; j++) {
      // Pressed means that a small move off the bound would cost more than the gap.
      pressed[j] = Math.abs(nearest.boundMultiplier(j)) / total / unit * 1e-3 > 1;
    }
  }

  /** The point that was tested. */
  double[] centre() {
    return centre;
  }

  double value() {
    return value;
  }

  double gap() {
    return gap;
  }

  /** The last point tried, which is the lower one if one was found. */
  double[] probe() {
    return probe;
  }

  /** How far the last probe lies from the centre, in scaled variables. */
  double probeDistance() {
    double squares = 0;
    for (int j = 0; j < size; j++) {
      squares += Math.pow((probe[j] - centre[j]) / penalty.scale[j], 2);
    }
    return Math.sqrt(squares);
  }

  double @Nullable [] undefined() {
    return undefined;
  }

  /** Whether the test covered the whole space. */
  boolean isGlobal() {
    return radius == CONVEX_RADIUS;
  }

  double[] multipliers() {
    return multipliers;
  }

  /** The variables that the objective presses against their bounds. */
  boolean[] pressed() {
    return pressed.clone();
  }

  boolean[] onBounds() {
    boolean[] on = new boolean[size];
    for (int j = 0; j < size; j++) {
      on[j] = nearest.isBoundActive(j);
    }
    return on;
  }
}
