package dev.blockwise.model.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The instructions of a {@link Tape} without its numbers, so that functions of one form can share
 * them. Nobody writes to the arrays once the tape is compiled.
 *
 * <p>Cells hold the variables first, then the numbers, then results. Instruction i applies {@code
 * ops[i]} to cells {@code left[i]} and {@code right[i]} and writes cell {@code target[i]}. Function
 * k adds up the cells that {@code outputCell} lists from {@code outputStart[k]} on.
 */
final class Program {
  final int firstNumber;
  final int firstResult;
  final int cellCount;
  final Op[] ops;
  final int[] left;
  final int[] right;
  final int[] target;
  final int[] outputStart;
  final int[] outputCell;
  private int length;

  /** Makes room for the nodes of a walk, and for functions with so many parts in all. */
  Program(Walk walk, int variables, int functions, int parts) {
    int numbers = 0;
    int instructions = 0;
    int results = 0;
    for (int k = 0; k < walk.size(); k++) {
      Node node = walk.node(k);
      int own = instructionsOf(node);
      numbers += node.isNumber() ? 1 : 0;
      instructions += own;
      results += node.op() == Op.CALL ? node.function().outputs() : own;
    }
    firstNumber = variables;
    firstResult = firstNumber + numbers;
    cellCount = firstResult + results;
    ops = new Op[instructions];
    left = new int[instructions];
    right = new int[instructions];
    target = new int[instructions];
    outputStart = new int[functions + 1];
    outputCell = new int[parts];
  }

  private static int instructionsOf(Node node) {
    return switch (node.op()) {
      case NUMBER, SLOT, OUTPUT -> 0;
      case CALL -> 1;
      default -> Math.max(1, node.arity() - 1);
    };
  }

  void add(Op op, int a, int b, int result) {
    ops[length] = op;
    left[length] = a;
    right[length] = b;
    target[length++] = result;
  }

  boolean isNumber(int cell) {
    return firstNumber <= cell && cell < firstResult;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Program program
            && firstNumber == program.firstNumber
            && firstResult == program.firstResult
            && cellCount == program.cellCount
            && Arrays.equals(ops, program.ops)
            && Arrays.equals(left, program.left)
            && Arrays.equals(right, program.right)
            && Arrays.equals(target, program.target)
            && Arrays.equals(outputStart, program.outputStart)
            && Arrays.equals(outputCell, program.outputCell));
  }

  @Override
  public int hashCode() {
    int cells =
        31 * (31 * Arrays.hashCode(left) + Arrays.hashCode(right)) + Arrays.hashCode(outputCell);
    return 31 * cells + Arrays.hashCode(ops);
  }
}
