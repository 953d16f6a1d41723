package dev.blockwise.model.internal;

import java.util.List;

/**
 * One block of a {@link Problem}. Blocks are numbered parents first, so a subtree's blocks,
 * variables and rows are each one range.
 *
 * @param parent -1 for the root
 * @param subtreeEnd the first block after this one's subtree
 * @param weight its own weight
 * @param probability the product of the weights from the root down to it
 * @param shared its first variables and rows, where they came as arrays
 * @param stated its objective apart from {@code shared}: unweighted, to be minimised
 */
public record BlockInfo(
    int index,
    String name,
    int parent,
    List<Integer> children,
    int subtreeEnd,
    int depth,
    double weight,
    double probability,
    int firstVariable,
    int variableCount,
    int firstRow,
    int rowCount,
    LinearData shared,
    Sum stated) {
  public boolean isLeaf() {
    return children.isEmpty();
  }

  /** Whether the other block is this one or lies below it. */
  public boolean contains(int block) {
    return index <= block && block < subtreeEnd;
  }
}
