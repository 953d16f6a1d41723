package dev.blockwise.method.admm;

import dev.blockwise.model.internal.BlockInfo;
import dev.blockwise.model.internal.Partition;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.model.internal.Sum;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The variables, rows and cost of one of ADMM's blocks. What is stated in a block stays there even
 * if it uses only shared variables, since in a consensus problem that is all a block has.
 *
 * @param number the part's number in the partition; {@link #NO_PART} if it has no variables
 */
record Holding(int number, Partition.Part part, Sum cost) {
  static final int NO_PART = -2;

  /** One for each subtree below the shared variables, and one for what is stated above them. */
  static List<Holding> allOf(Problem problem, Partition partition) {
    BlockInfo top = problem.block(0);
    while (top.children().size() == 1) {
      top = problem.block(top.children().get(0));
    }
    Map<Integer, Sum> costs = partition.split(problem.objective());
    Map<Integer, List<Integer>> commonRows =
        partition.commonRows().stream().collect(Collectors.groupingBy(problem::blockOfRow));
    BitSet above = new BitSet();
    above.set(0, problem.blockCount());
    List<Holding> all = new ArrayList<>();
    for (int child : (top.isLeaf() ? problem.block(0) : top).children()) {
      BlockInfo block = problem.block(child);
      BlockInfo last = problem.block(block.subtreeEnd() - 1);
      boolean empty = last.firstVariable() + last.variableCount() == block.firstVariable();
      int number = empty ? NO_PART : partition.partOf(block.firstVariable());
      Partition.Part own =
          empty
              ? new Partition.Part(problem.blockName(child), 0, 0, List.of())
              : partition.parts().get(number);
      int[] subtree = IntStream.range(child, block.subtreeEnd()).toArray();
      above.clear(child, block.subtreeEnd());
      all.add(
          new Holding(number, own, costs.getOrDefault(number, Sum.ZERO))
              .plusShared(problem, partition, subtree, commonRows));
    }
    var root =
        new Holding(
            Partition.COMMON, new Partition.Part(problem.name(), 0, 0, List.of()), Sum.ZERO);
    all.add(root.plusShared(problem, partition, above.stream().toArray(), commonRows));
    return all;
  }

  /** Adds what these blocks state about the shared variables alone. Constants are left out. */
  private Holding plusShared(
      Problem problem, Partition partition, int[] blocks, Map<Integer, List<Integer>> commonRows) {
    var total = new Sum.Builder().add(1, cost);
    List<Integer> rows = new ArrayList<>(part.localRows());
    for (int b : blocks) {
      BlockInfo block = problem.block(b);
      Sum shared = partition.split(block.stated()).getOrDefault(Partition.COMMON, Sum.ZERO);
      total.add(block.probability(), shared).constant(-block.probability() * shared.constant());
      for (int j = 0; number == Partition.COMMON && j < block.shared().columns(); j++) {
        total.linear(block.firstVariable() + j, block.probability() * block.shared().cost()[j]);
      }
      rows.addAll(commonRows.getOrDefault(b, List.of()));
    }
    return new Holding(
        number,
        new Partition.Part(part.name(), part.firstVariable(), part.endVariable(), rows),
        total.build());
  }
}
