package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Sum;
import java.util.Arrays;

/** A point and the values of all functions there. It never changes. */
final class Point {
  final double[] x;
  final double objective;
  final double[] values;

  /** The sum of the absolute terms of the objective, and of each row: the scale of its rounding. */
  final double objectiveTerms;

  final double[] rowTerms;

  /** The largest violation of a row, F(x) in the paper. */
  final double violation;

  Point(Context context, double[] x) {
    Layout layout = context.layout;
    this.x = x;
    double[][] shares = new double[layout.blockCount()][];
    context.sweeps.forEach(
        context.checkpoint, (b, piece, sweep) -> shares[b] = piece.values(sweep, x));
    double[] totals = new double[layout.rows.length + 1];
    double[] terms = new double[totals.length];
    for (int k = 0; k < totals.length; k++) {
      addLinearPart(layout.function(k - 1), k, totals, terms);
    }
    for (int b = 0; b < shares.length; b++) {
      Piece piece = layout.own[b];
      if (piece != null) {
        add(piece, shares[b], totals, terms);
      }
    }
    for (int k = 0; k < layout.ties.size(); k++) {
      context.checkpoint.run();
      Piece tie = layout.ties.get(k);
      add(tie, tie.values(context.sweeps.ties.get(k), x), totals, terms);
    }
    objective = totals[0];
    objectiveTerms = terms[0];
    values = Arrays.copyOfRange(totals, 1, totals.length);
    rowTerms = Arrays.copyOfRange(terms, 1, terms.length);
    double worst = 0;
    for (int i = 0; i < values.length; i++) {
      worst = Math.max(worst, layout.rows[i].excess(values[i]));
    }
    violation = worst;
  }

  boolean isDefined() {
    return Double.isFinite(objective) && Double.isFinite(violation);
  }

  private void addLinearPart(Sum function, int k, double[] totals, double[] terms) {
    int[] columns = function.columns();
    double[] coefficients = function.coefficients();
    double total = function.constant();
    double size = Math.abs(total);
    for (int e = 0; e < columns.length; e++) {
      double term = coefficients[e] * x[columns[e]];
      total += term;
      size += Math.abs(term);
    }
    totals[k] = total;
    terms[k] = size;
  }

  private static void add(Piece piece, double[] shares, double[] totals, double[] terms) {
    for (int f = 0; f < piece.functions.length; f++) {
      totals[piece.functions[f] + 1] += shares[f];
      terms[piece.functions[f] + 1] += Math.abs(shares[f]);
    }
  }
}
