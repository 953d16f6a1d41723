package dev.blockwise.method.controllines;

import java.util.Comparator;
import java.util.function.ToDoubleFunction;

/**
 * A point and what the model says of it. Its arrays are never written to.
 *
 * @param values the minimised objective, or each criterion and then each weight
 * @param violation zero for a feasible point; otherwise the sum of the relative excesses, infinite
 *     where something is undefined
 */
record Trial(double[] x, double[] values, double violation) {
  boolean isFeasible() {
    return violation == 0;
  }

  /** Feasible points first, by score; then the others, by violation. */
  static Comparator<Trial> order(ToDoubleFunction<Trial> score) {
    return (a, b) ->
        a.isFeasible() && b.isFeasible()
            ? Double.compare(score.applyAsDouble(a), score.applyAsDouble(b))
            : Double.compare(a.violation, b.violation);
  }
}
