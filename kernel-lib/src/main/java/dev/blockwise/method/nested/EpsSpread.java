package dev.blockwise.method.nested;

import dev.blockwise.model.internal.BlockInfo;
import dev.blockwise.model.internal.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Shares a total accuracy among the nodes that have children. */
final class EpsSpread {
  private final double[] byDepth;

  /** Takes the relative size of a node's eps as a function of its depth. */
  EpsSpread(Problem problem, IntToDoubleFunction relative) {
    List<BlockInfo> inner =
        IntStream.range(0, problem.blockCount())
            .mapToObj(problem::block)
            .filter(block -> block.index() == 0 || !block.isLeaf())
            .toList();
    byDepth =
        IntStream.rangeClosed(0, inner.stream().mapToInt(BlockInfo::depth).max().orElseThrow())
            .mapToDouble(relative)
            .toArray();
    for (int depth = 0; depth < byDepth.length; depth++) {
      if (!(byDepth[depth] > 0 && Double.isFinite(byDepth[depth]))) {
        throw new IllegalArgumentException(
            "epsByDepth gives "
                + byDepth[depth]
                + " at depth "
                + depth
                + ". Give a positive number at each depth.");
      }
    }
    double root = problem.block(0).probability();
    double total =
        root == 0
            ? 1
            : inner.stream()
                .mapToDouble(block -> block.probability() / root * byDepth[block.depth()])
                .sum();
    Arrays.setAll(byDepth, depth -> byDepth[depth] / total);
  }

  /** A node's eps, unweighted like its costs. Weighted by probability, they add up to the total. */
  double eps(int depth, double total) {
    return total * byDepth[depth];
  }
}
