package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.BlockInfo;
import dev.blockwise.model.internal.Partition;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.model.internal.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Where the variables are cut into blocks.
 *
 * @param first each block's first variable, and then the number of variables
 */
record BlockPartition(List<String> names, int[] first) {
  /** A block's matrices are dense, so a larger block is cut into slices. */
  private static final int LARGEST_BLOCK = 150;

  private static final int SHORTEST_SLICE = 8;
  private static final int LONGEST_SLICE = 60;

  /** The common variables, if any, and then each part of the model. */
  static BlockPartition byBlocks(Problem problem) {
    List<BlockInfo> parts = Partition.tops(problem);
    if (parts.isEmpty()) {
      return whole(problem);
    }
    List<String> names = new ArrayList<>();
    IntStream.Builder first = IntStream.builder();
    if (parts.get(0).firstVariable() > 0) {
      names.add("common variables");
      first.add(0);
    }
    for (BlockInfo part : parts) {
      names.add(problem.blockName(part.index()));
      first.add(part.firstVariable());
    }
    return new BlockPartition(names, first.add(problem.variableCount()).build().toArray());
  }

  static BlockPartition whole(Problem problem) {
    return problem.variableCount() == 0
        ? new BlockPartition(List.of(), new int[] {0})
        : new BlockPartition(List.of(problem.name()), new int[] {0, problem.variableCount()});
  }

  /** Cuts each large block further, where the fewest terms and rows reach across. */
  BlockPartition sliced(Problem problem) {
    if (IntStream.range(0, names.size()).allMatch(b -> first[b + 1] - first[b] <= LARGEST_BLOCK)) {
      return this;
    }
    long[] crossings = crossings(problem);
    List<String> sliceNames = new ArrayList<>();
    IntStream.Builder starts = IntStream.builder();
    for (int b = 0; b < names.size(); b++) {
      boolean large = first[b + 1] - first[b] > LARGEST_BLOCK;
      int from = first[b];
      while (from < first[b + 1]) {
        starts.add(from);
        sliceNames.add(
            large ? names.get(b) + " from " + problem.localVariableName(from) : names.get(b));
        from =
            large && first[b + 1] - from > LONGEST_SLICE ? bestCut(crossings, from) : first[b + 1];
      }
    }
    return new BlockPartition(sliceNames, starts.add(problem.variableCount()).build().toArray());
  }

  private static int bestCut(long[] crossings, int from) {
    int best = from + SHORTEST_SLICE;
    for (int j = best; j <= from + LONGEST_SLICE; j++) {
      best = crossings[j] < crossings[best] ? j : best;
    }
    return best;
  }

  /** For each variable, how many terms and rows reach across the gap before it. */
  private static long[] crossings(Problem problem) {
    long[] crossings = new long[problem.variableCount() + 1];
    Consumer<int[]> count =
        variables -> {
          if (variables.length > 1) {
            crossings[variables[0] + 1]++;
            crossings[variables[variables.length - 1] + 1]--;
          }
        };
    problem.objective().terms().forEach(term -> count.accept(term.variables()));
    for (Row row : problem.rows()) {
      count.accept(row.body().variables());
      row.body().terms().forEach(term -> count.accept(term.variables()));
    }
    for (int j = 1; j < crossings.length; j++) {
      crossings[j] += crossings[j - 1];
    }
    return crossings;
  }
}
