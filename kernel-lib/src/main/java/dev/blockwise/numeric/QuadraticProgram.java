package dev.blockwise.numeric;

import java.util.Arrays;

/**
 * A small, dense, strictly convex quadratic program, to be changed and solved many times.
 *
 * <pre>
 * minimise c'x + x'Hx / 2  subject to  rowLower <= A x <= rowUpper,  lower <= x <= upper
 * </pre>
 *
 * <p>It begins with H = I, no rows and no bounds. The multipliers y of the rows and z of the bounds
 * satisfy {@code c + Hx + A'y + z = 0}: positive at an upper side, negative at a lower one. Of
 * dependent rows, only an independent set gets multipliers. Each solve starts from the active set
 * of the one before, and costs O(n^2) if that set, H and A are unchanged. Arrays are copied on the
 * way in and out. One thread at a time may use it.
 *
 * <p>The method is the dual active-set method of D. Goldfarb and A. Idnani, Mathematical
 * Programming 27 (1983), with a step of iterative refinement after each constraint that it adds.
 */
public final class QuadraticProgram {
  /**
   * How a solve ended. FAILED means data that are not finite, an H that is not definite, or
   * cycling.
   */
  public enum Verdict {
    OPTIMAL,
    INFEASIBLE,
    FAILED
  }

  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double ROUNDING = 1e-13;

  /** Dependent rows that disagree by less than this share of their size count as consistent. */
  private static final double CONSISTENCY = 1e-9;

  private final int n;
  private final double[][] hessian;
  private final ActiveSet factors;
  private double[][] rows = new double[0][];

  /** Constraints are numbered bounds first, then rows. */
  private int count;

  private double[] lower;
  private double[] upper;
  private double[] length;
  private double[] allowance;
  private double[] multipliers;

  /**
   * For each active constraint: its number, +1 at its lower side or -1, its multiplier and scale.
   */
  private final int[] active;

  private final int[] side;
  private final double[] u;
  private final double[] scale;
  private int activeCount;

  private final double[] cost;
  private final double[] x;
  private final double[] normal;
  private final double[] transformed;
  private final double[] weights;
  private boolean hessianChanged = true;
  private boolean rowsChanged = true;
  private int updates;

  public QuadraticProgram(int variables) {
    n = variables;
    count = n;
    hessian = new double[n][n];
    factors = new ActiveSet(n);
    lower = new double[n];
    upper = new double[n];
    length = new double[n];
    allowance = new double[n];
    multipliers = new double[n];
    active = new int[n];
    side = new int[n];
    u = new double[n];
    scale = new double[n];
    cost = new double[n];
    x = new double[n];
    normal = new double[n];
    transformed = new double[n];
    weights = new double[n];
    for (int j = 0; j < n; j++) {
      hessian[j][j] = 1;
      length[j] = 1;
      bounds(j, -INFINITY, INFINITY);
    }
  }

  /** Sets the symmetric, positive definite H. Setting the same matrix again keeps its factors. */
  public QuadraticProgram hessian(double[][] h) {
    for (int j = 0; j < n; j++) {
      hessianChanged |= Vectors.copyIfChanged(h[j], hessian[j]);
    }
    return this;
  }

  public QuadraticProgram bounds(int variable, double low, double high) {
    lower[variable] = low;
    upper[variable] = high;
    return this;
  }

  public QuadraticProgram bounds(double[] low, double[] high) {
    System.arraycopy(low, 0, lower, 0, n);
    System.arraycopy(high, 0, upper, 0, n);
    return this;
  }

  /** Appends a row and returns its number. */
  public int addRow(double low, double[] coefficients, double high) {
    if (count == lower.length) {
      int room = count + Math.max(4, rowCount());
      lower = Arrays.copyOf(lower, room);
      upper = Arrays.copyOf(upper, room);
      length = Arrays.copyOf(length, room);
      allowance = Arrays.copyOf(allowance, room);
      multipliers = Arrays.copyOf(multipliers, room);
      rows = Arrays.copyOf(rows, room - n);
    }
    int row = count++ - n;
    if (rows[row] == null) {
      rows[row] = new double[n];
    }
    row(row, low, coefficients, high);
    return row;
  }

  /** Replaces a row. */
  public QuadraticProgram row(int row, double low, double[] coefficients, double high) {
    if (Vectors.copyIfChanged(coefficients, rows[row])) {
      rowsChanged |= positionOf(n + row) >= 0;
      length[n + row] = Math.sqrt(Vectors.dot(rows[row], rows[row], n));
    }
    return sides(row, low, high);
  }

  public QuadraticProgram sides(int row, double low, double high) {
    return bounds(n + row, low, high);
  }

  public int rowCount() {
    return count - n;
  }

  /** Forgets the active set, so that the next answer does not depend on earlier solves. */
  public QuadraticProgram coldStart() {
    activeCount = 0;
    rowsChanged = true;
    return this;
  }

  /** Solves for the linear term c. The checkpoint may throw; the program stays usable. */
  public Verdict solve(double[] c, Runnable checkpoint) {
    System.arraycopy(c, 0, cost, 0, n);
    for (int i = 0; i < count; i++) {
      if (Double.isNaN(lower[i]) || Double.isNaN(upper[i]) || !Double.isFinite(length[i])) {
        return Verdict.FAILED;
      }
      if (lower[i] > upper[i] || lower[i] == INFINITY || upper[i] == -INFINITY) {
        return Verdict.INFEASIBLE;
      }
    }
    if (hessianChanged) {
      if (!factors.factor(hessian, checkpoint)) {
        return Verdict.FAILED;
      }
      hessianChanged = false;
      rowsChanged = true;
    }
    boolean warm = activeCount > 0;
    Verdict verdict = run(checkpoint);
    if (verdict != Verdict.OPTIMAL && warm) {
      verdict = coldStart().run(checkpoint);
    }
    publish();
    return verdict;
  }

  /** The minimiser, within its bounds. */
  public double[] x() {
    return x.clone();
  }

  public double x(int variable) {
    return x[variable];
  }

  public double objective() {
    double total = 0;
    for (int j = 0; j < n; j++) {
      total += x[j] * (cost[j] + 0.5 * Vectors.dot(hessian[j], x, n));
    }
    return total;
  }

  public double rowMultiplier(int row) {
    return multipliers[n + row];
  }

  public double[] rowMultipliers() {
    return Arrays.copyOfRange(multipliers, n, count);
  }

  public double boundMultiplier(int variable) {
    return multipliers[variable];
  }

  /** Whether the row is in the final active set, whose members are linearly independent. */
  public boolean isRowActive(int row) {
    return positionOf(n + row) >= 0;
  }

  public boolean isBoundActive(int variable) {
    return positionOf(variable) >= 0;
  }

  private Verdict run(Runnable checkpoint) {
    Arrays.fill(allowance, 0);
    if (rowsChanged || updates > 20 * n + 100) {
      refactor(checkpoint);
    }
    settle(checkpoint);
    int patience = 3 * count + 20;
    for (int pass = 0; pass < 10 * patience; pass++) {
      checkpoint.run();
      if (!Double.isFinite(Vectors.dot(x, x, n))) {
        return Verdict.FAILED;
      }
      // A run this long is circling among violations at the level of rounding.
      int violated = mostViolated(pass < patience ? ROUNDING : CONSISTENCY);
      if (violated < 0) {
        return Verdict.OPTIMAL;
      }
      if (!enforce(violated, checkpoint)) {
        return Verdict.INFEASIBLE;
      }
    }
    return Verdict.FAILED;
  }

  /** Factors the remembered active set afresh, leaving out what is gone or has become dependent. */
  private void refactor(Runnable checkpoint) {
    rowsChanged = true;
    factors.clear();
    for (int k = 0; k < activeCount; k++) {
      checkpoint.run();
      if (active[k] < count) {
        loadNormal(active[k], side[k]);
        double size = factors.scaleOf(normal);
        if (isIndependent(size, 1e-8)) {
          append(active[k], side[k], size);
        }
      }
    }
    activeCount = factors.size();
    rowsChanged = false;
    updates = 0;
  }

  /** Minimises on the active constraints, dropping them until no multiplier has the wrong sign. */
  private void settle(Runnable checkpoint) {
    for (int k = activeCount - 1; k >= 0; k--) {
      if (Double.isInfinite(target(active[k], side[k]))) {
        drop(k);
      }
    }
    while (true) {
      checkpoint.run();
      Arrays.fill(x, 0);
      Arrays.fill(u, 0);
      refine();
      refine();
      int worst = -1;
      for (int k = 0; k < activeCount; k++) {
        if (u[k] < 0
            && isInequality(k)
            && (worst < 0 || u[k] * scale[k] < u[worst] * scale[worst])) {
          worst = k;
        }
      }
      if (worst < 0) {
        return;
      }
      drop(worst);
    }
  }

  /** One Newton step on the optimality conditions of the active set. */
  private void refine() {
    double[] gradient = normal;
    double[] shortfall = transformed;
    for (int j = 0; j < n; j++) {
      gradient[j] = cost[j] + Vectors.dot(hessian[j], x, n);
    }
    for (int k = 0; k < activeCount; k++) {
      int i = active[k];
      if (i < n) {
        gradient[i] -= side[k] * u[k];
      } else {
        Vectors.add(gradient, -side[k] * u[k], rows[i - n], n);
      }
      shortfall[k] = side[k] * (target(i, side[k]) - value(i));
    }
    factors.correct(gradient, shortfall, x, u);
  }

  private int mostViolated(double tolerance) {
    int worst = -1;
    double farthest = 0;
    for (int i = 0; i < count; i++) {
      double value = value(i);
      double excess = Math.max(lower[i] - value, value - upper[i]);
      if (excess > allowance[i]
          && excess > farthest * length[i]
          && excess > tolerance * termSize(i)
          && positionOf(i) < 0) {
        worst = i;
        farthest = excess / Math.max(length[i], Double.MIN_NORMAL);
      }
    }
    return worst;
  }

  /**
   * Raises a constraint's multiplier until it holds, dropping others on the way; false if it
   * cannot.
   */
  private boolean enforce(int i, Runnable checkpoint) {
    int sign = value(i) < lower[i] ? 1 : -1;
    double multiplier = 0;
    while (true) {
      checkpoint.run();
      loadNormal(i, sign);
      double size = factors.scaleOf(normal);
      double shortfall = Math.max(0, sign * (target(i, sign) - value(i)));
      boolean independent = isIndependent(size, 10 * ROUNDING);
      double full = independent ? shortfall / factors.freeSquares(transformed) : INFINITY;
      int blocking = firstToVanish(size);
      if (!independent && (blocking < 0 || multiplier == 0)) {
        if (shortfall <= (blocking < 0 ? CONSISTENCY : ROUNDING) * combinedSize(i)) {
          allowance[i] = Math.max(2 * shortfall, 2 * allowance[i]);
          settle(checkpoint);
          return true;
        } else if (blocking < 0) {
          return false;
        }
      }
      double partial = blocking < 0 ? INFINITY : Math.max(0, u[blocking]) / weights[blocking];
      double step = Math.min(full, partial);
      if (independent) {
        factors.slide(x, step, transformed);
      }
      Vectors.add(u, -step, weights, activeCount);
      multiplier += step;
      if (blocking < 0 || (independent && full <= partial)) {
        u[activeCount++] = multiplier;
        append(i, sign, size);
        refine();
        return true;
      }
      drop(blocking);
    }
  }

  /** Expresses the loaded normal by the active ones, and tells whether anything is left over. */
  private boolean isIndependent(double size, double tolerance) {
    factors.transform(normal, transformed);
    factors.weights(transformed, weights);
    double noise = size;
    for (int k = 0; k < factors.size(); k++) {
      noise += Math.abs(weights[k]) * scale[k];
    }
    return Math.sqrt(factors.freeSquares(transformed)) > tolerance * noise;
  }

  /** The active inequality whose multiplier reaches zero first as the new one grows, or -1. */
  private int firstToVanish(double size) {
    int first = -1;
    for (int k = 0; k < activeCount; k++) {
      if (isInequality(k)
          && weights[k] * scale[k] > 10 * ROUNDING * size
          && (first < 0 || u[k] * weights[first] < u[first] * weights[k])) {
        first = k;
      }
    }
    return first;
  }

  /** The size of the numbers that decide whether a dependent constraint holds. */
  private double combinedSize(int i) {
    double size = termSize(i) + (length[i] > 0 ? 0.01 * length[i] : 1);
    for (int k = 0; k < activeCount; k++) {
      size += Math.abs(weights[k]) * termSize(active[k]);
    }
    return size;
  }

  private void append(int i, int sign, double size) {
    int position = factors.size();
    active[position] = i;
    side[position] = sign;
    scale[position] = size;
    factors.add(transformed);
    updates++;
  }

  private void drop(int position) {
    factors.drop(position);
    int after = --activeCount - position;
    System.arraycopy(active, position + 1, active, position, after);
    System.arraycopy(side, position + 1, side, position, after);
    System.arraycopy(u, position + 1, u, position, after);
    System.arraycopy(scale, position + 1, scale, position, after);
    updates++;
  }

  private void publish() {
    Arrays.fill(multipliers, 0);
    for (int k = 0; k < activeCount; k++) {
      multipliers[active[k]] = 0 - side[k] * (isInequality(k) ? Math.max(0, u[k]) : u[k]);
      if (active[k] < n) {
        x[active[k]] = target(active[k], side[k]);
      }
    }
    for (int j = 0; j < n; j++) {
      x[j] = Math.max(lower[j], Math.min(upper[j], x[j]));
    }
  }

  private void loadNormal(int i, int sign) {
    Arrays.fill(normal, 0);
    if (i < n) {
      normal[i] = sign;
    } else {
      Vectors.add(normal, sign, rows[i - n], n);
    }
  }

  private double value(int i) {
    return i < n ? x[i] : Vectors.dot(rows[i - n], x, n);
  }

  private double termSize(int i) {
    double total = i < n ? Math.abs(x[i]) : 0;
    for (int j = 0; i >= n && j < n; j++) {
      total += Math.abs(rows[i - n][j] * x[j]);
    }
    return total;
  }

  private double target(int i, int sign) {
    return sign > 0 ? lower[i] : upper[i];
  }

  private boolean isInequality(int position) {
    return lower[active[position]] < upper[active[position]];
  }

  private int positionOf(int i) {
    for (int k = 0; k < activeCount; k++) {
      if (active[k] == i) {
        return k;
      }
    }
    return -1;
  }
}
