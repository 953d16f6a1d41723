package dev.blockwise.model.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Several functions compiled into one straight-line program, in which shared parts appear once. A
 * tape is immutable; each thread evaluates it through a {@link Sweep} of its own.
 *
 * <p>A tape is a {@link Program}, and the variables and numbers to which it is applied.
 */
public final class Tape {
  /** A call reads its argument cells, and writes its outputs from its target cell on. */
  record Call(VectorFunction function, int[] arguments) {}

  /** Compiles many tapes, of which those of one form share one program. It serves one thread. */
  public static final class Compiler {
    private final Map<Program, Program> programs = new HashMap<>();

    public Tape compile(List<Sum> functions) {
      return new Tape(functions, program -> programs.computeIfAbsent(program, first -> first));
    }
  }

  final Program program;
  final List<Call> calls;

  /** What the program's cells for numbers hold. */
  final double[] numbers;

  /** Function k is {@code constants[k]} plus its output cells, each with its weight. */
  final double[] constants;

  final double[] outputWeight;

  private final int[] variables;
  private final boolean smooth;

  public static Tape of(List<Sum> functions) {
    return new Tape(functions, UnaryOperator.identity());
  }

  private Tape(List<Sum> functions, UnaryOperator<Program> share) {
    List<Node> roots = new ArrayList<>();
    int linearCount = 0;
    boolean kinked = false;
    for (Sum function : functions) {
      for (Sum.Term term : function.terms()) {
        roots.add(term.formula());
        kinked |= term.formula().isKinked();
      }
      linearCount += function.columns().length;
    }
    smooth = !kinked;
    Walk walk = Walk.whole(roots);
    variables = walk.variables(columns(functions, linearCount));
    var own = new Program(walk, variables.length, functions.size(), linearCount + roots.size());
    numbers = new double[own.firstResult - own.firstNumber];
    constants = new double[functions.size()];
    outputWeight = new double[own.outputCell.length];
    List<Call> found = new ArrayList<>();
    emitOutputs(own, functions, walk, emit(own, walk, found));
    calls = List.copyOf(found);
    program = share.apply(own);
  }

  private static int[] columns(List<Sum> functions, int count) {
    int[] columns = new int[count];
    int filled = 0;
    for (Sum function : functions) {
      System.arraycopy(function.columns(), 0, columns, filled, function.columns().length);
      filled += function.columns().length;
    }
    return columns;
  }

  /** Returns the cell of each node of the walk. */
  private int[] emit(Program code, Walk walk, List<Call> found) {
    int[] cells = new int[walk.size()];
    int numberCount = 0;
    int free = code.firstResult;
    for (int at = 0; at < cells.length; at++) {
      Node node = walk.node(at);
      int count = node.arity();
      switch (node.op()) {
        case SLOT -> cells[at] = Arrays.binarySearch(variables, node.index());
        case OUTPUT -> cells[at] = cells[walk.argument(at, 0)] + node.index();
        case NUMBER -> {
          numbers[numberCount] = node.number();
          cells[at] = code.firstNumber + numberCount++;
        }
        case CALL -> {
          int[] arguments = new int[count];
          for (int k = 0; k < count; k++) {
            arguments[k] = cells[walk.argument(at, k)];
          }
          code.add(Op.CALL, found.size(), 0, free);
          found.add(new Call(node.function(), arguments));
          cells[at] = free;
          free += node.function().outputs();
        }
        default -> {
          // A min or max of many becomes a chain of pairs; a lone argument is read twice.
          int result = cells[walk.argument(at, 0)];
          for (int k = Math.min(1, count - 1); k < count; k++) {
            code.add(node.op(), result, cells[walk.argument(at, k)], free);
            result = free++;
          }
          cells[at] = result;
        }
      }
    }
    return cells;
  }

  private void emitOutputs(Program code, List<Sum> functions, Walk walk, int[] cells) {
    int entry = 0;
    int root = 0;
    for (int k = 0; k < functions.size(); k++) {
      Sum function = functions.get(k);
      constants[k] = function.constant();
      for (int j = 0; j < function.columns().length; j++) {
        code.outputCell[entry] = Arrays.binarySearch(variables, function.columns()[j]);
        outputWeight[entry++] = function.coefficients()[j];
      }
      for (Sum.Term term : function.terms()) {
        code.outputCell[entry] = cells[walk.root(root++)];
        outputWeight[entry++] = term.weight();
      }
      code.outputStart[k + 1] = entry;
    }
  }

  /** The variables that any of the functions uses, ascending. Do not write to the array. */
  public int[] variables() {
    return variables;
  }

  public int functionCount() {
    return constants.length;
  }

  public boolean hasCalls() {
    return !calls.isEmpty();
  }

  public boolean isSmooth() {
    return smooth;
  }

  public Sweep newSweep() {
    return new Sweep(this);
  }
}
