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
 * above F(x) shows that F is not convex that far out, and the test takes a nearer one.
 */
final class LevelTest {
  /** How the test ended. */
  enum Finding {
    PASSED,
    LOWER_POINT,
    UNDECIDED
  }

  /** How far the test looks, in scaled variables. */
  private static final double RADIUS = 1e3;

  private static final double CONVEX_RADIUS = 1e12;

  /** A slope that gains less than the gap over this distance counts as none. */
  private static final double FLAT = 1e-2;

  private final Penalty penalty;
  private final double[] centre;
  private final double[] lower;
  private final double[] upper;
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
  private boolean global;

  LevelTest(Penalty penalty, double[] point, double gap) {
    this(penalty, point, gap, penalty.lower, penalty.upper);
  }

  /** A test within bounds of its own. */
  LevelTest(Penalty penalty, double[] point, double gap, double[] lower, double[] upper) {
    this.lower = lower;
    this.upper = upper;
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
          j, (lower[j] - centre[j]) / length, (upper[j] - centre[j]) / length);
    }
    addCut(0);
  }

  /** For a convex F the cuts hold everywhere, so the test goes on to cover the whole space. */
  Finding run(boolean convex) {
    Finding finding = cutAway(convex, RADIUS);
    if (finding != Finding.PASSED) {
      return finding;
    }
    readMultipliers();
    if (!convex) {
      return finding;
    }
    nearest.bounds(size, 0, 0);
    finding = cutAway(true, CONVEX_RADIUS);
    global = finding == Finding.PASSED;
    return finding == Finding.LOWER_POINT ? finding : Finding.PASSED;
  }

  private Finding cutAway(boolean convex, double radius) {
    double[] noCost = new double[size + 1];
    double reach = radius;
 double excluded = -1;
    for (int cuts = 0; cuts < 200 + 30 * size; cuts++) {
      QuadraticProgram.Verdict verdict = nearest.solve(noCost, penalty.checkpoint);
      if (verdict != QuadraticProgram.Verdict.OPTIMAL) {
        return verdict == QuadraticProgram.Verdict.INFEASIBLE ? Finding.PASSED : Finding.UNDECIDED;
      }
      double distance = unit * Math.sqrt(2 * nearest.objective());
      if (distance > radius / 4) {
        return Finding.PASSED;
      }
      if (distance == excluded) {
 return Finding.UNDECIDED; // the last cut was lost in rounding
 }
 double first = Math.min(1, reach / distance);
      double share = first;
      double found = probeAt(share);
      boolean walled = false;
      while (!isUsable(found, convex) && !(found < value - gap / 2)) {
        walled = Double.isNaN(found);
        undefined = walled ? probe : undefined;
        share /= 4;
        if (share * distance < 1e-3 * unit) {
          return Finding.UNDECIDED;
        }
        found = probeAt(share);
      }
      if (found < value - gap / 2) {
        return Finding.LOWER_POINT;
      }
      reach = share < 1 ? 4 * share * distance : reach;
      excluded = addCut(Math.abs(shortfall(found))) ? distance : -1;
 if (excluded < 0 && share < first) {
        // F falls this way for as far as cuts can be trusted, but by less than the gap.
        return !walled && distance > FLAT ? Finding.PASSED : Finding.UNDECIDED;
      }
    }
    return Finding.UNDECIDED;
  }

  private double probeAt(double share) {
    probe = new double[size];
    for (int j = 0; j < size; j++) {
      probe[j] = centre[j] + share * unit * penalty.scale[j] * nearest.x(j);
      if (share == 1 && nearest.isBoundActive(j)) {
        boolean below = probe[j] - lower[j] < upper[j] - probe[j];
        probe[j] = below ? lower[j] : upper[j];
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

  /** Returns whether the cut excludes the nearest point. */
  private boolean addCut(double shortfall) {
    double[] row = new double[size + 1];
    for (int j = 0; j < size; j++) {
      row[j] = gradient[j] * penalty.scale[j] * unit / gap;
    }
    row[size] = -unit / RADIUS;
    nearest.addRow(Double.NEGATIVE_INFINITY, row, shortfall / gap - 1);
    cutWeights.add(penalty.activeWeights());
    double height = 1 - shortfall / gap;
    for (int j = 0; j <= size; j++) {
      height += row[j] * nearest.x(j);
    }
    return height > 0.1;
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

  /** The last point tried at which F is undefined, if there was one. */
  double @Nullable [] undefined() {
    return undefined;
  }

  /** Whether the test covered the whole space. */
  boolean isGlobal() {
    return global;
  }

  double[] multipliers() {
    return multipliers;
  }

  /** The variables that the objective presses against their bounds. */
  boolean[] pressed() {
    return pressed.clone();
  }

  /** The variables that their bounds stopped on the way to the last probe. */
  boolean[] onBounds() {
    boolean[] on = new boolean[size];
    for (int j = 0; j < size; j++) {
      on[j] = nearest.isBoundActive(j) && (probe[j] == lower[j] || probe[j] == upper[j]);
    }
    return on;
  }
}
