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
    context.forEachBlock(
        b -> {
          Piece piece = layout.own[b];
          if (piece != null) {
            piece.sweep.evaluate(x);
          }
        });
    double[] totals = new double[layout.rows.length + 1];
    double[] terms = new double[totals.length];
    for (int k = 0; k < totals.length; k++) {
      addLinearPart(layout.function(k - 1), k, totals, terms);
    }
    for (Piece piece : layout.own) {
      if (piece != null) {
        add(piece, totals, terms);
      }
    }
    for (Piece tie : layout.ties) {
      context.checkpoint.run();
      tie.sweep.evaluate(x);
      add(tie, totals, terms);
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

  private static void add(Piece piece, double[] totals, double[] terms) {
    for (int f = 0; f < piece.functions.length; f++) {
      totals[piece.functions[f] + 1] += piece.sweep.value(f);
      terms[piece.functions[f] + 1] += Math.abs(piece.sweep.value(f));
    }
  }
}
