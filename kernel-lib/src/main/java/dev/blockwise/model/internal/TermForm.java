package dev.blockwise.model.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A small term without the names of its variables: its operations, its numbers, which of its
 * variables are the same, and their bounds. Terms of equal form have the same {@link Shape}.
 */
final class TermForm {
  /** Each node takes at most its operation, a variable and two bounds. */
  private static final int WORDS_PER_NODE = 4;

  private final long[] words;

  private TermForm(long[] words) {
    this.words = words;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TermForm form && Arrays.equals(words, form.words);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(words);
  }

  /** Reads the forms of one problem's terms. It serves one thread. */
  static final class Reader {
    private final Problem problem;
    private final long[] words = new long[WORDS_PER_NODE * SmallTerms.MOST_NODES];
    private final int[] variables = new int[SmallTerms.MOST_NODES];
    private int length;
    private int nodeCount;
    private int variableCount;

    Reader(Problem problem) {
      this.problem = problem;
    }

    /** Null for a large term, and for one that calls a function. */
    @Nullable TermForm read(Node term) {
      length = 0;
      nodeCount = 0;
      variableCount = 0;
      return write(term) ? new TermForm(Arrays.copyOf(words, length)) : null;
    }

    @SuppressWarnings("EnumOrdinal") // forms are compared, and never stored
    private boolean write(Node node) {
      if (nodeCount++ == SmallTerms.MOST_NODES || node.op() == Op.OUTPUT) {
        return false;
      }
      int arity = node.arity();
      words[length++] = (long) arity << Integer.SIZE | node.op().ordinal();
      if (node.isNumber()) {
        write(node.number());
      } else if (node.op() == Op.SLOT) {
        words[length++] = firstUse(node.index());
        write(problem.lower(node.index()));
        write(problem.upper(node.index()));
      }
      for (int k = 0; k < arity; k++) {
        if (!write(node.argument(k))) {
          return false;
        }
      }
      return true;
    }

    private void write(double number) {
      words[length++] = Double.doubleToLongBits(number);
    }

    /** The number of the variable in the order in which the term first uses them. */
    private int firstUse(int variable) {
      variables[variableCount] = variable;
      int first = 0;
      while (variables[first] != variable) {
        first++;
      }
      variableCount = Math.max(variableCount, first + 1);
      return first;
    }
  }
}
