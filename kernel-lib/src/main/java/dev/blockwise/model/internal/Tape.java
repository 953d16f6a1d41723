package dev.blockwise.model.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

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
    List<Node> roots =
        functions.stream().flatMap(f -> f.terms().stream()).map(Sum.Term::formula).toList();
    List<Node> order = Node.postOrder(roots, any -> true);
    IntStream linear = functions.stream().flatMapToInt(f -> Arrays.stream(f.columns()));
    IntStream nonlinear =
        order.stream().filter(node -> node.op == Op.SLOT).mapToInt(node -> node.index);
    variables = Sum.ascending(IntStream.concat(linear, nonlinear).toArray());
    smooth = order.stream().noneMatch(Tape::hasKink);

    int cellCount = variables.length;
    int instructions = 0;
    for (Node node : order) {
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
    Map<Node, Integer> cells = emit(order);

    constants = functions.stream().mapToDouble(Sum::constant).toArray();
    outputStart = new int[functions.size() + 1];
    outputCell = new int[functions.stream().mapToInt(f -> f.columns().length).sum() + roots.size()];
    outputWeight = new double[outputCell.length];
    int entry = 0;
    for (int k = 0; k < functions.size(); k++) {
      Sum function = functions.get(k);
      for (int j = 0; j < function.columns().length; j++) {
        outputCell[entry] = Arrays.binarySearch(variables, function.columns()[j]);
        outputWeight[entry++] = function.coefficients()[j];
      }
      for (Sum.Term term : function.terms()) {
        outputCell[entry] = cellOf(term.formula(), cells);
        outputWeight[entry++] = term.weight();
      }
      outputStart[k + 1] = entry;
    }
  }

  private static boolean hasKink(Node node) {
    return node.op == Op.ABS
        || node.op == Op.MIN
        || node.op == Op.MAX
        || (node.op == Op.CALL && !node.function().isSmooth());
  }

  private static int instructionsOf(Node node) {
    return switch (node.op) {
      case NUMBER, SLOT, OUTPUT -> 0;
      case CALL -> 1;
      default -> Math.max(1, node.arguments.length - 1);
    };
  }

  private Map<Node, Integer> emit(List<Node> order) {
    var cells = new IdentityHashMap<Node, Integer>(order.size());
    int free = variables.length;
    for (Node node : order) {
      Node[] arguments = node.arguments;
      switch (node.op) {
        case SLOT -> cells.put(node, Arrays.binarySearch(variables, node.index));
        case OUTPUT -> cells.put(node, cellOf(arguments[0], cells) + node.index);
        case NUMBER -> {
          initialCells[free] = node.number;
          isConstant[free] = true;
          cells.put(node, free++);
        }
        case CALL -> {
          instruction(Op.CALL, calls.size(), 0, free);
          calls.add(
              new Call(
                  node.function(),
                  Arrays.stream(arguments).mapToInt(a -> cellOf(a, cells)).toArray()));
          cells.put(node, free);
          free += node.function().outputs();
        }
        default -> {
          // A min or max of many becomes a chain of pairs; a lone argument is read twice.
          int result = cellOf(arguments[0], cells);
          for (int k = Math.min(1, arguments.length - 1); k < arguments.length; k++) {
            instruction(node.op, result, cellOf(arguments[k], cells), free);
            result = free++;
          }
          cells.put(node, result);
        }
      }
    }
    return cells;
  }

  private static int cellOf(Node node, Map<Node, Integer> cells) {
    return cells.getOrDefault(node, -1);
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
