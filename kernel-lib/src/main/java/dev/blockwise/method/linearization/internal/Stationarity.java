package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Problem;
import dev.blockwise.model.internal.Row;
import dev.blockwise.numeric.Vectors;

/**
 * How far a point and its multipliers are from the Karush-Kuhn-Tucker conditions. It reads the
 * model's own derivatives, so a poor matrix D or an inexact coordination cannot fool it.
 *
 * <p>Each variable is judged against the forces that it has felt, so that neither an objective in
 * small numbers nor a block of small weight passes early.
 */
final class Stationarity {
  /**
   * Two readings of the error.
   *
   * @param lenient takes forces below 1 at face value, for when rounding allows no further step
   */
  record Errors(double strict, double lenient) {}

  /** The largest force times scale that each variable has felt. */
  private final double[] felt;

  Stationarity(int variables) {
    felt = new double[variables];
  }

  void copyFrom(Stationarity other) {
    System.arraycopy(other.felt, 0, felt, 0, felt.length);
  }

  /** For the problem itself. */
  Errors ofOptimum(Linearized here, double[] multipliers, Metric metric) {
    Forces forces = Forces.at(here, 1, multipliers);
    double strongest = 0;
    for (int j = 0; j < felt.length; j++) {
      strongest = Math.max(strongest, forces.objective()[j] * Vectors.scale(here.x[j]));
    }
    Errors errors = ofVariables(here, forces, 1, 100 * strongest, metric);
    double strict = errors.strict();
    double lenient = errors.lenient();
    for (int i = 0; i < multipliers.length; i++) {
      if (multipliers[i] != 0) {
        Row row = here.layout.rows[i];
        double side = multipliers[i] > 0 ? row.upper() : row.lower();
        double gap = Math.abs(here.point.values[i] - side) - here.rowNoise[i];
        if (gap > 0) {
          double share = gap / here.rowNorm[i];
          double worth = gap * Math.abs(multipliers[i]) / Vectors.scale(here.point.objective);
          strict = Math.max(strict, Math.max(share, worth));
          lenient = Math.max(lenient, worth);
        }
      }
    }
    return new Errors(strict, lenient);
  }

  /** For the squared violation, whose value is the unit. */
  Errors ofViolation(Linearized here, double[] multipliers, double value, Metric metric) {
    Forces forces = Forces.at(here, 0, multipliers);
    Errors errors = ofVariables(here, forces, value, Double.POSITIVE_INFINITY, metric);
    // A convex violation cannot vanish before its tangent does, and that must be far away.
    double fall = 0;
    for (int j = 0; j < felt.length; j++) {
      fall += gain(here, forces, j);
    }
    return fall <= 1e-3 * value ? errors : new Errors(Math.max(1, errors.strict()), 1);
  }

  /**
   * @param unit the scale of the function, which no remembered force may exceed
   * @param credible the most that rows may count for: huge multipliers that cancel prove nothing
   */
  private Errors ofVariables(
      Linearized here, Forces forces, double unit, double credible, Metric metric) {
    double strict = 0;
    double lenient = 0;
    for (int j = 0; j < felt.length; j++) {
      double scale = Vectors.scale(here.x[j]);
      felt[j] = Math.max(felt[j], forces.size(j) * scale);
      double gain = gain(here, forces, j);
      if (gain > 0) {
        double net = Math.abs(forces.net()[j]);
        double balance =
            net / (forces.objective()[j] + Math.min(forces.rows()[j], credible / scale));
        strict = Math.max(strict, Math.min(balance, gain / Math.min(felt[j], unit)));
        boolean withinRounding = net <= 100 * Math.ulp(here.x[j]) * metric.diagonal(j);
        double size = withinRounding ? Math.max(unit, Math.min(felt[j], 1e6 * unit)) : unit;
        lenient = Math.max(lenient, Math.min(balance, gain / size));
      }
    }
    return new Errors(strict, lenient);
  }

  /** What the variable could gain at this slope by moving its scale, or up to its bound. */
  private static double gain(Linearized here, Forces forces, int j) {
    Problem problem = here.layout.problem;
    double net = forces.net()[j];
    double room = net > 0 ? here.x[j] - problem.lower(j) : problem.upper(j) - here.x[j];
    return Math.abs(net) * Math.min(Vectors.scale(here.x[j]), room);
  }
}
