package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import org.jspecify.annotations.Nullable;

/** A point with all first derivatives, and the scales that they give each row. It never changes. */
final class Linearized {
  /** The relative error of a computed function value. */
  static final double ROUNDING = 2e-15;

  /** A row with no slope here still needs a unit above 0. */
  private static final double SMALLEST_UNIT = 1e-12;

  final Context context;
  final Layout layout;
  final Point point;
  final double[] x;
  final double[] slopes;

  /** The derivatives without those of the terms that tie blocks. */
  final double[] untiedSlopes;

  /** The most that one variable changes each row when it moves by its scale. */
  final double[] rowNorm;

  /** How much all variables together change it. */
  final double[] rowReach;

  /** The rounding error of each row's value. */
  final double[] rowNoise;

  /** The point must be the one evaluated last, since sweeps may still hold its values. */
  private Linearized(Context context, Point point) {
    this.context = context;
    layout = context.layout;
    this.point = point;
    x = point.x;
    double[] untied = layout.constantSlopes();
    context.sweeps.forEach(
        context.checkpoint,
        (b, piece, sweep) -> {
          if (!context.sweeps.remembers(b)) {
            sweep.evaluate(point.x);
          }
          piece.addSlopes(sweep, untied);
        });
    untiedSlopes = untied;
    slopes = layout.ties.isEmpty() ? untied : untied.clone();
    for (int k = 0; k < layout.ties.size(); k++) {
      context.checkpoint.run();
      layout.ties.get(k).addSlopes(context.sweeps.ties.get(k), slopes);
    }
    rowNorm = new double[layout.rows.length];
    rowReach = new double[rowNorm.length];
    rowNoise = point.rowTerms.clone();
    for (int b = 0; b < layout.blockCount(); b++) {
      measureRows(b);
    }
    Vectors.multiply(rowNoise, ROUNDING);
  }

  /** Linearizes at the point evaluated last; null if a value or derivative is not finite. */
  static @Nullable Linearized at(Context context, Point point) {
    if (!point.isDefined()) {
      return null;
    }
    var linearized = new Linearized(context, point);
    return Double.isFinite(Vectors.absoluteSum(linearized.slopes)) ? linearized : null;
  }

  static @Nullable Linearized at(Context context, double[] x) {
    return at(context, new Point(context, x));
  }

  private void measureRows(int b) {
    int first = layout.first(b);
    int size = layout.size(b);
    int at = layout.start(b, 0);
    for (int row : layout.rowsOf[b]) {
      double norm = rowNorm[row];
      double reach = 0;
      double terms = 0;
      for (int j = first; j < first + size; j++) {
        double slope = Math.abs(slopes[at++]);
        double change = slope * Vectors.scale(x[j]);
        norm = change > norm ? change : norm;
        reach += change;
        terms += slope * Math.abs(x[j]);
      }
      rowNorm[row] = norm;
      rowReach[row] += reach;
      rowNoise[row] += terms;
    }
  }

  /** How far a row lies outside its sides; negative inside. */
  double excess(int row) {
    return layout.rows[row].excess(point.values[row]);
  }

  /** The point {@code x + alpha p}, exactly on each bound that it reaches. */
  double[] along(double alpha, double[] p) {
    double[] end = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double moved = x[j] + alpha * p[j];
      double rounding = 2 * Math.ulp(x[j]);
      double lower = layout.problem.lower(j);
      double upper = layout.problem.upper(j);
      end[j] = moved <= lower + rounding ? lower : moved >= upper - rounding ? upper : moved;
    }
    return end;
  }

  /** The change of each linearized row along a step. */
  double[] rowChanges(double[] step) {
    double[] changes = new double[layout.rows.length];
    for (int b = 0; b < layout.blockCount(); b++) {
      int at = layout.start(b, 0);
      int end = layout.first(b + 1);
      for (int row : layout.rowsOf[b]) {
        double change = 0;
        for (int j = layout.first(b); j < end; j++) {
          change += slopes[at++] * step[j];
        }
        changes[row] += change;
      }
    }
    return changes;
  }

  /** The unit of a row's violation: 1, unless the row is written in small or very large numbers. */
  double rowUnit(int row) {
    return rowNorm[row] < 1
        ? Math.max(rowNorm[row], SMALLEST_UNIT)
        : Vectors.clamp(rowNorm[row] / 100, 1, 5);
  }

  /** The largest violation beyond rounding, each in its row's unit. */
  double infeasibility() {
    double worst = 0;
    for (int i = 0; i < rowNorm.length; i++) {
      worst = Math.max(worst, (excess(i) - rowNoise[i]) / rowUnit(i));
    }
    return worst;
  }
}
