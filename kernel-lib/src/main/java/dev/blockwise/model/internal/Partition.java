package dev.blockwise.model.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A problem seen on two levels: independent parts, and what holds them together.
 *
 * <p>The parts are the subtrees below the first block that has several children, or below the root
 * if none has. Variables above the parts are common. A row is local if it uses one part (and
 * perhaps common variables), coupling if it uses several, and common if it uses none. A row that
 * stands above its one part couples too, if there is no other part or a split put it there.
 */
public final class Partition {
  /** The part number of common variables. */
  public static final int COMMON = -1;

  /**
   * One subtree: its variables are the range from {@code firstVariable} up to {@code endVariable}.
   */
  public record Part(String name, int firstVariable, int endVariable, List<Integer> localRows) {
    public int variableCount() {
      return endVariable - firstVariable;
    }
  }

  private final Problem problem;
  private final List<Part> parts = new ArrayList<>();
  private final List<Integer> couplingRows = new ArrayList<>();
  private final List<Integer> commonRows = new ArrayList<>();
  private final int[] partOfBlock;

  public Partition(Problem problem) {
    this.problem = problem;
    partOfBlock = new int[problem.blockCount()];
    Arrays.fill(partOfBlock, COMMON);
    for (BlockInfo top : tops(problem)) {
      Arrays.fill(partOfBlock, top.index(), top.subtreeEnd(), parts.size());
      parts.add(
          new Part(
              problem.blockName(top.index()),
              top.firstVariable(),
              endVariable(problem, top),
              new ArrayList<>()));
    }
    for (int i = 0; i < problem.rowCount(); i++) {
      int[] used = partsOf(problem.row(i).body().variables());
      boolean above = partOfBlock[problem.blockOfRow(i)] == COMMON;
      if (used.length == 0) {
        commonRows.add(i);
      } else if (used.length > 1 || (above && (parts.size() == 1 || problem.isSplit()))) {
        couplingRows.add(i);
      } else {
        parts.get(used[0]).localRows().add(i);
      }
    }
  }

  /** The block at the top of each part. */
  public static List<BlockInfo> tops(Problem problem) {
    BlockInfo fork = problem.block(0);
    while (fork.children().size() == 1) {
      fork = problem.block(fork.children().get(0));
    }
    return (fork.isLeaf() ? problem.block(0) : fork)
        .children().stream()
            .map(problem::block)
            .filter(top -> endVariable(problem, top) > top.firstVariable())
            .toList();
  }

  private static int endVariable(Problem problem, BlockInfo top) {
    BlockInfo last = problem.block(top.subtreeEnd() - 1);
    return last.firstVariable() + last.variableCount();
  }

  /** The subtrees that have variables. */
  public List<Part> parts() {
    return parts;
  }

  public List<Integer> couplingRows() {
    return couplingRows;
  }

  public List<Integer> commonRows() {
    return commonRows;
  }

  /** The common variables are the first this many. */
  public int commonVariableCount() {
    return parts.isEmpty() ? problem.variableCount() : parts.get(0).firstVariable();
  }

  public int partOf(int variable) {
    return partOfBlock[problem.blockOfVariable(variable)];
  }

  /** The parts that these variables belong to, ascending and without {@link #COMMON}. */
  public int[] partsOf(int[] variables) {
    int[] used = new int[variables.length];
    int count = 0;
    for (int variable : variables) {
      if (partOf(variable) != COMMON) {
        used[count++] = partOf(variable);
      }
    }
    return Sum.ascending(used, count);
  }

  /**
   * Each part's share of a function that has no {@link #tie}; the rest is under {@link #COMMON}.
   */
  public Map<Integer, Sum> split(Sum function) {
    return function.split(this::partOf);
  }

  /** The first term of the objective or of a coupling row that joins two parts, as a clause. */
  public Optional<String> tie() {
    return tie(problem.objective(), "the objective")
        .or(
            () ->
                couplingRows.stream()
                    .flatMap(
                        i ->
                            tie(problem.row(i).body(), "constraint \"" + problem.rowName(i) + "\"")
                                .stream())
                    .findFirst());
  }

  private Optional<String> tie(Sum function, String place) {
    for (Sum.Term term : function.terms()) {
      int[] used = partsOf(term.variables());
      if (used.length > 1) {
        return Optional.of(
            "the term "
                + problem.describe(term)
                + " in "
                + place
                + " ties blocks "
                + parts.get(used[0]).name()
                + " and "
                + parts.get(used[1]).name()
                + " together");
      }
    }
    return Optional.empty();
  }
}
