package dev.blockwise.model.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Several functions compiled into one straight-line program, in which shared parts appear once. A
 * tape is immutable; each thread evaluates it through a {@link Sweep} of its own.
 *
 * <p>Cells hold the variables first, then constants and results. Instruction i applies {@code
 * ops[i]} to cells {@code left[i]} and {@code right[i]} and writes cell {@code target[i]}.
 */
public final class Tape {
  /** A call reads its argument cells, and writes its outputs from its target cell on. */
  record Call(VectorFunction function, int[] arguments) {}

  final Op[] ops;
  final int[] left;
  final int[] right;
  final int[] target;
  final List<Call> calls = new ArrayList<>();
  final double[] initialCells;
  final boolean[] isConstant;

  /** Function k is {@code constants[k]} plus the weighted cells from {@code outputStart[k]} on. */
  final double[] constants;

  final int[] outputStart;
  final int[] outputCell;
  final double[] outputWeight;

  private final int[] variables;
  private final boolean smooth;
  private int length;

  public static Tape of(List<Sum> functions) {
    return new Tape(functions);
  }

  private Tape(List<Sum> functions) {
    List<Node> roots = new ArrayList<>();
    int linearCount = 0;
    for (Sum function : functions) {
      roots.addAll(function.formulas());
      linearCount += function.columns().length;
    }
    int[] linear = new int[linearCount];
    int filled = 0;
    for (Sum function : functions) {
      System.arraycopy(function.columns(), 0, linear, filled, function.columns().length);
      filled += function.columns().length;
    }
    Walk walk = Walk.whole(roots);
    variables = walk.variables(linear);
    smooth = functions.stream().allMatch(Sum::isSmooth);

    int cellCount = variables.length;
    int instructions = 0;
    for (int k = 0; k < walk.size(); k++) {
      Node node = walk.node(k);
      instructions += instructionsOf(node);
      cellCount +=
          node.op == Op.CALL
              ? node.function().outputs()
              : node.isNumber() ? 1 : instructionsOf(node);
    }
    ops = new Op[instructions];
    left = new int[instructions];
    right = new int[instructions];
    target = new int[instructions];
    initialCells = new double[cellCount];
    isConstant = new boolean[cellCount];
    int[] cells = emit(walk);

    constants = new double[functions.size()];
    outputStart = new int[functions.size() + 1];
    outputCell = new int[linearCount + roots.size()];
    outputWeight = new double[outputCell.length];
    int entry = 0;
    int root = 0;
    for (int k = 0; k < functions.size(); k++) {
      Sum function = functions.get(k);
      constants[k] = function.constant();
      for (int j = 0; j < function.columns().length; j++) {
        outputCell[entry] = Arrays.binarySearch(variables, function.columns()[j]);
        outputWeight[entry++] = function.coefficients()[j];
      }
      for (Sum.Term term : function.terms()) {
        outputCell[entry] = cells[walk.root(root++)];
        outputWeight[entry++] = term.weight();
      }
      outputStart[k + 1] = entry;
    }
  }

  private static int instructionsOf(Node node) {
    return switch (node.op) {
      case NUMBER, SLOT, OUTPUT -> 0;
      case CALL -> 1;
      default -> Math.max(1, node.arguments.length - 1);
    };
  }

  /** Returns the cell of each node of the walk. */
  private int[] emit(Walk walk) {
    int[] cells = new int[walk.size()];
    int free = variables.length;
    for (int at = 0; at < cells.length; at++) {
      Node node = walk.node(at);
      int count = node.arguments.length;
      switch (node.op) {
        case SLOT -> cells[at] = Arrays.binarySearch(variables, node.index);
        case OUTPUT -> cells[at] = cells[walk.argument(at, 0)] + node.index;
        case NUMBER -> {
          initialCells[free] = node.number;
          isConstant[free] = true;
          cells[at] = free++;
        }
        case CALL -> {
          int[] arguments = new int[count];
          for (int k = 0; k < count; k++) {
            arguments[k] = cells[walk.argument(at, k)];
          }
          instruction(Op.CALL, calls.size(), 0, free);
          calls.add(new Call(node.function(), arguments));
          cells[at] = free;
          free += node.function().outputs();
        }
        default -> {
          // A min or max of many becomes a chain of pairs; a lone argument is read twice.
          int result = cells[walk.argument(at, 0)];
          for (int k = Math.min(1, count - 1); k < count; k++) {
            instruction(node.op, result, cells[walk.argument(at, k)], free);
            result = free++;
          }
          cells[at] = result;
        }
      }
    }
    return cells;
  }

  private void instruction(Op op, int a, int b, int result) {
    ops[length] = op;
    left[length] = a;
    right[length] = b;
    target[length++] = result;
  }

  /** The variables that any of the functions uses, ascending. Do not write to the array. */
  public int[] variables() {
    return variables;
  }

  public int functionCount() {
    return constants.length;
  }

  public boolean isSmooth() {
    return smooth;
  }

  public Sweep newSweep() {
    return new Sweep(this);
  }
}
