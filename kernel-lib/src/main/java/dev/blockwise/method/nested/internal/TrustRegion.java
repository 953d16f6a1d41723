package dev.blockwise.method.nested.internal;

import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the root's next trial in a box around its best one, so that it does not leap to wherever
 * the cuts happen to know least (Linderoth and Wright, 2003). The box follows how well the cuts
 * predicted the last trial. Bounds never come from the boxed LP.
 */
public final class TrustRegion {
  private final Tree tree;
  private final Ledger ledger;
  private final NodeProgram program;
  private final Visit root;
  private final int[] linking;
  private double @Nullable [] centre;
  private double centreValue = Double.POSITIVE_INFINITY;
  private double radius = Double.POSITIVE_INFINITY;
  private int setbacks;

  public TrustRegion(Tree tree, Ledger ledger) {
    this.tree = tree;
    this.ledger = ledger;
    root = tree.root();
    program = tree.newProgram(root.problem);
    linking = LongStream.of(root.problem.future().inputs).mapToInt(Family::columnOf).toArray();
  }

  /** Infinite until a trial has done worse than the best. */
  public double radius() {
    return radius;
  }

  /** The next trial, given the root's answer without a box. */
  public Answer trial(Answer free) {
    double[] middle = centre;
    while (middle != null && distance(middle, free.values) > radius) {
      double[] lower = root.problem.data.lower().clone();
      double[] upper = root.problem.data.upper().clone();
      for (int j : linking) {
        lower[j] = Math.max(lower[j], middle[j] - radius);
        upper[j] = Math.min(upper[j], middle[j] + radius);
      }
      Answer boxed = program.solve(root, lower, upper, 0, tree.recorder);
      tree.countSolve();
      if (!boxed.isFeasible()) {
        break;
      }
      if (centreValue - boxed.value
          > Math.min(ledger.allowedGap(), (centreValue - free.value) / 2)) {
        return boxed;
      }
      // Nothing worth having is left in the box.
      radius *= 4;
    }
    return free;
  }

  /** Learns from the value that the children gave a trial. */
  public void update(Answer trial, double value) {
    if (centre == null) {
      moveTo(trial, value);
      return;
    }
    double step = distance(centre, trial.values);
    double promised = centreValue - trial.value;
    double ratio = (centreValue - value) / promised;
    if (!(promised > 0) || step == 0 || !Double.isFinite(value)) {
      return;
    }
    if (ratio > 1e-4) {
      radius *= ratio > 0.5 && step >= 0.99 * radius ? 2 : 1;
      moveTo(trial, value);
    } else if (ratio < -3 || (++setbacks >= 3 && ratio < -1)) {
      radius = Math.min(radius, step) / Math.min(-ratio, 4);
      setbacks = 0;
    }
  }

  private void moveTo(Answer trial, double value) {
    if (Double.isFinite(value)) {
      centre = trial.values;
      centreValue = value;
      setbacks = 0;
    }
  }

  private double distance(double[] from, double[] to) {
    return IntStream.of(linking).mapToDouble(j -> Math.abs(from[j] - to[j])).max().orElse(0);
  }
}
