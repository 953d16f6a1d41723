package dev.blockwise.model.internal;

import dev.blockwise.plot.internal.Numbers;
import java.util.PrimitiveIterator;

/**
 * A point checked against every row, bound and grid of a problem.
 *
 * <p>A row passes when its violation is at most {@code tolerance * max(1, |side| / 1000)}, plus the
 * rounding error of adding up its linear terms. A fully relative test would let a side of millions
 * be missed by whole units.
 */
public final class Audit {
  private static final double ROUNDING = 1e-11;
  private static final double LARGE_SIDE = 1000;

  private final Problem problem;
  private final double tolerance;
  private double violation;
  private double worstFailure;
  private int failedRow = -1;
  private int failedVariable = -1;

  private Audit(Problem problem, double tolerance) {
    this.problem = problem;
    this.tolerance = tolerance;
  }

  public static Audit of(Problem problem, double[] x, double tolerance) {
    Audit audit = new Audit(problem, tolerance);
    audit.checkVariables(x);
    for (int b = 0; b < problem.blockCount(); b++) {
      audit.checkSharedRows(problem.block(b), x);
    }
    audit.checkStatedRows(x);
    return audit;
  }

  /** The largest absolute violation. */
  public double violation() {
    return violation;
  }

  public boolean passed() {
    return worstFailure == 0;
  }

  /** The worst failure, as a clause. */
  public String failure() {
    String what =
        failedRow >= 0
            ? "constraint \"" + problem.rowName(failedRow) + "\""
            : "the bounds or grid of " + problem.variableName(failedVariable);
    return "it breaks " + what + " by " + Numbers.format(worstFailure, 3);
  }

  private void checkVariables(double[] x) {
    for (int j = 0; j < x.length; j++) {
      boolean worst = isWorst(problem.lower(j), x[j], problem.upper(j), 0);
      double step = problem.step(j);
      if (step > 0) {
        double offGrid = Math.IEEEremainder(x[j] - problem.gridOrigin(j), step);
        double rounding = 4 * Math.ulp(Math.abs(x[j]) + Math.abs(problem.gridOrigin(j)));
        worst |= isWorst(0, Math.abs(offGrid) <= rounding ? 0 : offGrid, 0, 0);
      }
      failedVariable = worst ? j : failedVariable;
    }
  }

  private void checkSharedRows(BlockInfo block, double[] x) {
    LinearData data = block.shared();
    int[] first = data.rows() == 0 ? new int[0] : problem.firstVariablesAbove(block.index());
    for (int i = 0; i < data.rows(); i++) {
      double value = 0;
      double size = 0;
      for (int k = data.rowStart()[i]; k < data.rowStart()[i + 1]; k++) {
        double term = data.entryValue()[k] * x[first[data.entryDepth()[k]] + data.entryColumn()[k]];
        value += term;
        size += Math.abs(term);
      }
      failedRow =
          isWorst(data.rowLower()[i], value, data.rowUpper()[i], size)
              ? block.firstRow() + i
              : failedRow;
    }
  }

  private void checkStatedRows(double[] x) {
    Sweep sweep = problem.statedTape().newSweep();
    sweep.evaluate(x);
    int function = 0;
    for (PrimitiveIterator.OfInt rows = problem.statedRows().iterator(); rows.hasNext(); ) {
      int i = rows.nextInt();
      Row row = problem.row(i);
      Sum body = row.body();
      double value = body.needsTape() ? sweep.value(function++) : body.value(x);
      failedRow = isWorst(row.lower(), value, row.upper(), body.linearSize(x)) ? i : failedRow;
    }
  }

  /** Notes one value; true if it is the worst failure so far. */
  private boolean isWorst(double lower, double value, double upper, double termSize) {
    double excess = Row.excess(lower, value, upper);
    if (excess <= 0) {
      return false;
    }
    violation = Math.max(violation, excess);
    double allowed =
        tolerance * Math.max(1, Math.abs(value < lower ? lower : upper) / LARGE_SIDE)
            + ROUNDING * termSize;
    if ((excess <= allowed && Double.isFinite(excess)) || excess <= worstFailure) {
      return false;
    }
    worstFailure = excess;
    return true;
  }
}
