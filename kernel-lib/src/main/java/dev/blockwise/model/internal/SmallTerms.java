package dev.blockwise.model.internal;

/**
 * Reads small numbered formulas by recursion. Most terms have a few nodes, and then a {@link Walk}
 * or a {@link Tape} would cost more time and memory than it saves.
 */
final class SmallTerms {
  /** A term with more nodes may be deep, or share parts that recursion would visit many times. */
  static final int MOST_NODES = 48;

  private static final int NO_VARIABLE = -1;
  private static final int SEVERAL_VARIABLES = -2;

  private SmallTerms() {}

  /** Whether it has few nodes when written out, and calls no function. */
  static boolean isSmall(Node formula) {
    return roomAfter(formula, MOST_NODES) >= 0;
  }

  private static int roomAfter(Node node, int room) {
    int left = node.op() == Op.OUTPUT ? -1 : room - 1;
    for (int k = 0; k < node.arity() && left >= 0; k++) {
      left = roomAfter(node.argument(k), left);
    }
    return left;
  }

  /** The value of a small formula, to the last digit as a tape would give it. */
  static double value(Node node, double[] x) {
    int arity = node.arity();
    if (arity == 0) {
      return node.isNumber() ? node.number() : x[node.index()];
    }
    Op op = node.op();
    double result = value(node.argument(0), x);
    for (int k = 1; k < arity; k++) {
      result = op.apply(result, value(node.argument(k), x));
    }
    return arity == 1 ? op.apply(result, result) : result;
  }

  /** The one variable of a small formula; negative if it has none, or several. */
  static int soleVariable(Node node) {
    int sole = node.op() == Op.SLOT ? node.index() : NO_VARIABLE;
    for (int k = 0; k < node.arity(); k++) {
      int below = soleVariable(node.argument(k));
      if (below != NO_VARIABLE && below != sole) {
        sole = sole == NO_VARIABLE ? below : SEVERAL_VARIABLES;
      }
    }
    return sole;
  }

  /** The variables of a small formula, ascending. */
  static int[] variables(Node formula) {
    int[] found = new int[MOST_NODES];
    return Sum.ascending(found, collect(formula, found, 0));
  }

  private static int collect(Node node, int[] found, int count) {
    if (node.op() == Op.SLOT) {
      found[count] = node.index();
      return count + 1;
    }
    int filled = count;
    for (int k = 0; k < node.arity(); k++) {
      filled = collect(node.argument(k), found, filled);
    }
    return filled;
  }
}
