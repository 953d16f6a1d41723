package dev.blockwise.model.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the blocks into which a problem falls once a border of rows or variables is set aside: the
 * connected components of the graph in which a row or a nonlinear term joins its variables.
 */
final class BlockFinder {
  private final Problem problem;
  private final List<int[]> rows = new ArrayList<>();

  /** The variables of each nonlinear term, which no border of rows can separate. */
  private final List<int[]> terms = new ArrayList<>();

  /** The variables that have a nonlinear term to themselves. */
  private final BitSet curved = new BitSet();

  BlockFinder(Problem problem) {
    this.problem = problem;
    for (Row row : problem.rows()) {
      rows.add(row.body().variables());
      addTerms(row.body());
    }
    addTerms(problem.objective());
    problem.criteria().forEach(aim -> addTerms(aim.value()));
  }

  private void addTerms(Sum function) {
    for (Sum.Term term : function.terms()) {
      int sole = term.soleVariable();
      if (sole >= 0) {
        curved.set(sole);
      } else {
        terms.add(term.variables());
      }
    }
  }

  Placement without(BitSet borderRows, BitSet borderVariables) {
    var components = new Components(problem.variableCount(), borderVariables);
    terms.forEach(components::join);
    curved.stream().forEach(j -> components.join(new int[] {j}));
    for (int i = borderRows.nextClearBit(0); i < rows.size(); i = borderRows.nextClearBit(i + 1)) {
      components.join(rows.get(i));
    }
    int blocks = 0;
    int[] blockOfVariable = new int[problem.variableCount()];
    for (int j = 0; j < blockOfVariable.length; j++) {
      if (!borderVariables.get(j) && !isSlack(j, components.joined)) {
        int first = components.first(j);
        blockOfVariable[j] = first == j ? ++blocks : blockOfVariable[first];
      }
    }
    int[] blockOfRow = new int[rows.size()];
    for (int i = borderRows.nextClearBit(0); i < rows.size(); i = borderRows.nextClearBit(i + 1)) {
      for (int j : rows.get(i)) {
        blockOfRow[i] = Math.max(blockOfRow[i], blockOfVariable[j]);
      }
    }
    return new Placement(blocks, blockOfVariable, blockOfRow);
  }

  /** As a block of its own, such a variable would be unbounded at most prices. */
  private boolean isSlack(int variable, BitSet joined) {
    return !joined.get(variable)
        && !joined.isEmpty()
        && Double.isInfinite(problem.upper(variable) - problem.lower(variable));
  }

  /** Union-find over the variables outside the border. A component is known by its first. */
  private static final class Components {
    private final int[] link;
    private final BitSet border;
    private final BitSet joined = new BitSet();

    Components(int count, BitSet border) {
      this.link = IntStream.range(0, count).toArray();
      this.border = border;
    }

    void join(int[] variables) {
      int leader = -1;
      for (int j : variables) {
        if (!border.get(j)) {
          joined.set(j);
          int own = first(j);
          int other = leader < 0 ? own : leader;
          leader = Math.min(own, other);
          link[Math.max(own, other)] = leader;
        }
      }
    }

    int first(int variable) {
      int at = variable;
      while (link[at] != at) {
        link[at] = link[link[at]];
        at = link[at];
      }
      return at;
    }
  }
}
