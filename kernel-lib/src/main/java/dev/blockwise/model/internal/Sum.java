package dev.blockwise.model.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A function of a {@link Problem}'s variables: a constant, a sparse linear part, and weighted
 * nonlinear terms. It is immutable; nobody writes to the arrays that it hands out.
 */
public final class Sum {
  /** A nonlinear part that is no sum itself. */
  public record Term(double weight, Node formula) {
    /** Its one variable; negative if it has none, or several, or too many nodes to tell at once. */
    public int soleVariable() {
      return SmallTerms.isSmall(formula) ? SmallTerms.soleVariable(formula) : -1;
    }

    /** The variables it uses, ascending. */
    public int[] variables() {
      if (!SmallTerms.isSmall(formula)) {
        return Walk.whole(List.of(formula)).variables(NO_COLUMNS);
      }
      int sole = SmallTerms.soleVariable(formula);
      return sole >= 0 ? new int[] {sole} : SmallTerms.variables(formula);
    }
  }

  private static final int[] NO_COLUMNS = {};
  private static final double[] NO_COEFFICIENTS = {};

  public static final Sum ZERO = new Builder().build();

  private final double constant;
  private final int[] columns;
  private final double[] coefficients;
  private final List<Term> terms;
  private volatile @Nullable Boolean needsTape;
  private volatile @Nullable Tape tape;
  private volatile int @Nullable [] variables;

  private Sum(double constant, int[] columns, double[] coefficients, List<Term> terms) {
    this.constant = constant;
    this.columns = columns;
    this.coefficients = coefficients;
    this.terms = terms;
  }

  /** Multiplies out the sums, signs and constant factors at the top of a numbered formula. */
  static Sum of(Node formula) {
    return Combination.of(formula).toSum();
  }

  public double constant() {
    return constant;
  }

  /** The variables of the linear part, ascending. */
  public int[] columns() {
    return columns;
  }

  /** The linear coefficients, none zero, in the order of {@link #columns()}. */
  public double[] coefficients() {
    return coefficients;
  }

  public List<Term> terms() {
    return terms;
  }

  public boolean isLinear() {
    return terms.isEmpty();
  }

  /** Every variable it uses, ascending. */
  public int[] variables() {
    int[] used = variables;
    if (used == null) {
      used = isLinear() ? columns : findVariables();
      variables = used;
    }
    return used;
  }

  private int[] findVariables() {
    int[] known = Arrays.copyOf(columns, columns.length + terms.size());
    int count = columns.length;
    List<Node> others = new ArrayList<>();
    for (Term term : terms) {
      int sole = term.soleVariable();
      if (sole >= 0) {
        known[count++] = sole;
      } else {
        others.add(term.formula());
      }
    }
    known = ascending(known, count);
    return others.isEmpty() ? known : Walk.whole(others).variables(known);
  }

  /** False if it has abs, min, max or a function with kinks. */
  public boolean isSmooth() {
    for (Term term : terms) {
      if (term.formula().isKinked()) {
        return false;
      }
    }
    return true;
  }

  /** Whether a term is too large to be evaluated as it stands. */
  boolean needsTape() {
    Boolean known = needsTape;
    if (known == null) {
      known = hasLargeTerm();
      needsTape = known;
    }
    return known;
  }

  private boolean hasLargeTerm() {
    for (Term term : terms) {
      if (!SmallTerms.isSmall(term.formula())) {
        return true;
      }
    }
    return false;
  }

  /** This function alone, compiled once. */
  public Tape tape() {
    Tape compiled = tape;
    if (compiled == null) {
      compiled = Tape.of(List.of(this));
      tape = compiled;
    }
    return compiled;
  }

  /** The value at a point. A loop should keep a {@link Sweep} instead, which allocates nothing. */
  public double value(double[] x) {
    if (needsTape()) {
      return tape().newSweep().evaluate(x);
    }
    double total = constant;
    for (int k = 0; k < columns.length; k++) {
      total += coefficients[k] * x[columns[k]];
    }
    for (Term term : terms) {
      total += term.weight() * SmallTerms.value(term.formula(), x);
    }
    return total;
  }

  /** The linear terms at a point, added up without their signs. Rounding error grows with it. */
  public double linearSize(double[] x) {
    double size = 0;
    for (int k = 0; k < columns.length; k++) {
      size += Math.abs(coefficients[k] * x[columns[k]]);
    }
    return size;
  }

  /** The dense gradient at a point. */
  public double[] gradient(double[] x) {
    Sweep sweep = tape().newSweep();
    sweep.evaluate(x);
    double[] gradient = new double[x.length];
    sweep.addGradient(new double[] {1}, gradient);
    return gradient;
  }

  Sum withConstant(double value) {
    return new Sum(value, columns, coefficients, terms);
  }

  public Sum scaled(double factor) {
    return factor == 1 ? this : new Builder().add(factor, this).build();
  }

  /**
   * Parts that add up to this function, keyed by group. A term goes to the highest group among its
   * variables, so give shared variables a negative one; the constant goes to group -1.
   */
  public Map<Integer, Sum> split(IntUnaryOperator groupOf) {
    Map<Integer, Builder> parts = new HashMap<>();
    if (constant != 0) {
      parts.put(-1, new Builder().constant(constant));
    }
    for (int k = 0; k < columns.length; k++) {
      parts
          .computeIfAbsent(groupOf.applyAsInt(columns[k]), group -> new Builder())
          .linear(columns[k], coefficients[k]);
    }
    for (Term term : terms) {
      int[] used = term.variables();
      int group = used.length == 0 ? -1 : Integer.MIN_VALUE;
      for (int variable : used) {
        group = Math.max(group, groupOf.applyAsInt(variable));
      }
      parts.computeIfAbsent(group, any -> new Builder()).term(term);
    }
    Map<Integer, Sum> sums = new TreeMap<>();
    parts.forEach((group, part) -> sums.put(group, part.build()));
    return sums;
  }

  List<Node> formulas() {
    List<Node> formulas = new ArrayList<>(terms.size());
    terms.forEach(term -> formulas.add(term.formula()));
    return formulas;
  }

  /** Sorts in place and drops repeats. */
  static int[] ascending(int[] values) {
    return ascending(values, values.length);
  }

  /** The same for the first few. */
  static int[] ascending(int[] values, int count) {
    Arrays.sort(values, 0, count);
    int kept = 0;
    for (int k = 0; k < count; k++) {
      if (kept == 0 || values[kept - 1] != values[k]) {
        values[kept++] = values[k];
      }
    }
    return Arrays.copyOf(values, kept);
  }

  /** Collects the parts of a sum, in any order. */
  public static final class Builder {
    private double constant;
    private int[] columns = NO_COLUMNS;
    private double[] coefficients = NO_COEFFICIENTS;
    private int count;
    private final List<Term> terms = new ArrayList<>();

    public Builder constant(double value) {
      constant += value;
      return this;
    }

    public Builder linear(int variable, double coefficient) {
      if (coefficient == 0) {
        return this;
      }
      if (count == columns.length) {
        columns = Arrays.copyOf(columns, 2 * count + 8);
        coefficients = Arrays.copyOf(coefficients, 2 * count + 8);
      }
      columns[count] = variable;
      coefficients[count++] = coefficient;
      return this;
    }

    public Builder term(Term term) {
      if (term.weight() != 0) {
        terms.add(term);
      }
      return this;
    }

    public Builder add(double factor, Sum other) {
      for (int k = 0; k < other.columns.length; k++) {
        linear(other.columns[k], factor * other.coefficients[k]);
      }
      for (Term term : other.terms) {
        term(factor == 1 ? term : new Term(factor * term.weight(), term.formula()));
      }
      return constant(factor * other.constant);
    }

    public Sum build() {
      if (count == 0) {
        return new Sum(constant, NO_COLUMNS, NO_COEFFICIENTS, List.copyOf(terms));
      }
      // Sorting column and position as one long keeps equal columns in the order they came.
      long[] order = new long[count];
      Arrays.setAll(order, k -> (long) columns[k] << Integer.SIZE | k);
      Arrays.sort(order);
      int[] merged = new int[count];
      double[] totals = new double[count];
      int kept = 0;
      for (int k = 0; k < count; ) {
        int column = columns[(int) order[k]];
        double total = 0;
        while (k < count && columns[(int) order[k]] == column) {
          total += coefficients[(int) order[k++]];
        }
        if (total != 0) {
          merged[kept] = column;
          totals[kept++] = total;
        }
      }
      return new Sum(
          constant, Arrays.copyOf(merged, kept), Arrays.copyOf(totals, kept), List.copyOf(terms));
    }
  }
}
