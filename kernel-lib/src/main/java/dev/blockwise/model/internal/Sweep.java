package dev.blockwise.model.internal;

import dev.blockwise.plot.internal.Numbers;
import java.util.Arrays;
import java.util.Optional;

/**
 * One thread's working memory for a {@link Tape}: a forward sweep for all values, and one backward
 * sweep for the gradient of any weighted sum of them. Neither allocates.
 */
public final class Sweep {
  private record CallState(
      int[] arguments,
      VectorFunction.Evaluation evaluation,
      double[] in,
      double[] out,
      double[] inAdjoint,
      double[] outAdjoint) {}

  private static final CallState[] NO_CALLS = {};

  private Tape tape;
  private final Program program;
  private int[] variables;
  private final double[] cells;
  private final double[] adjoints;
  private final double[] values;
  private final CallState[] calls;

  Sweep(Tape tape) {
    this.tape = tape;
    variables = tape.variables();
    program = tape.program;
    cells = new double[program.cellCount];
    System.arraycopy(tape.numbers, 0, cells, program.firstNumber, tape.numbers.length);
    adjoints = new double[cells.length];
    values = new double[tape.functionCount()];
    calls = tape.calls.isEmpty() ? NO_CALLS : new CallState[tape.calls.size()];
    for (int c = 0; c < calls.length; c++) {
      Tape.Call call = tape.calls.get(c);
      int in = call.arguments().length;
      int out = call.function().outputs();
      calls[c] =
          new CallState(
              call.arguments(),
              call.function().newEvaluation(),
              new double[in],
              new double[out],
              new double[in],
              new double[out]);
    }
  }

  /** A sweep for another tape: this one, if the tapes share a program and call no function. */
  public Sweep turnedTo(Tape other) {
    if (!program.equals(other.program) || tape.hasCalls()) {
      return other.newSweep();
    }
    tape = other;
    variables = other.variables();
    System.arraycopy(other.numbers, 0, cells, program.firstNumber, other.numbers.length);
    return this;
  }

  /** Evaluates every function at a point of the whole problem; returns the first one's value. */
  public double evaluate(double[] x) {
    for (int k = 0; k < variables.length; k++) {
      cells[k] = x[variables[k]];
    }
    return forward();
  }

  /** As {@link #evaluate}, given only the values of {@link Tape#variables()}, in their order. */
  public double evaluateCompact(double[] own) {
    System.arraycopy(own, 0, cells, 0, variables.length);
    return forward();
  }

  /** The value of one function at the last point. */
  public double value(int function) {
    return values[function];
  }

  /**
   * Adds the gradient of the weighted sum of the functions, at the last point, to a dense vector.
   */
  public void addGradient(double[] weights, double[] gradient) {
    differentiate(weights);
    for (int k = 0; k < variables.length; k++) {
      gradient[variables[k]] += adjoints[k];
    }
  }

  /** Writes one function's gradient at the last point, in the order of {@link Tape#variables()}. */
  public void compactGradient(int function, double[] gradient) {
    differentiate(function);
    System.arraycopy(adjoints, 0, gradient, 0, variables.length);
  }

  /** Finds the gradient of the weighted sum of the functions, for {@link #derivative} to read. */
  public void differentiate(double[] weights) {
    Arrays.fill(adjoints, 0);
    for (int k = 0; k < values.length; k++) {
      seed(k, weights[k]);
    }
    backward();
  }

  /** The same for one function. */
  public void differentiate(int function) {
    Arrays.fill(adjoints, 0);
    seed(function, 1);
    backward();
  }

  /** The entry of the last gradient for the k-th of {@link Tape#variables()}. */
  public double derivative(int k) {
    return adjoints[k];
  }

  private double forward() {
    Op[] ops = program.ops;
    double[] v = cells;
    for (int i = 0; i < ops.length; i++) {
      Op op = ops[i];
      if (op == Op.CALL) {
        forwardCall(calls[program.left[i]], program.target[i]);
      } else {
        v[program.target[i]] = op.apply(v[program.left[i]], v[program.right[i]]);
      }
    }
    for (int k = 0; k < values.length; k++) {
      double total = tape.constants[k];
      for (int e = program.outputStart[k]; e < program.outputStart[k + 1]; e++) {
        total += tape.outputWeight[e] * v[program.outputCell[e]];
      }
      values[k] = total;
    }
    return values.length == 0 ? 0 : values[0];
  }

  private void forwardCall(CallState call, int target) {
    for (int k = 0; k < call.in.length; k++) {
      call.in[k] = cells[call.arguments[k]];
    }
    call.evaluation.forward(call.in, call.out);
    for (int k = 0; k < call.out.length; k++) {
      cells[target + k] = call.out[k];
    }
  }

  private void seed(int function, double weight) {
    if (weight != 0) {
      for (int e = program.outputStart[function]; e < program.outputStart[function + 1]; e++) {
        adjoints[program.outputCell[e]] += weight * tape.outputWeight[e];
      }
    }
  }

  private void backward() {
    Op[] ops = program.ops;
    for (int i = ops.length - 1; i >= 0; i--) {
      int target = program.target[i];
      if (ops[i] == Op.CALL) {
        backwardCall(calls[program.left[i]], target);
      } else if (adjoints[target] != 0) {
        backwardStep(ops[i], program.left[i], program.right[i], cells[target], adjoints[target]);
      }
    }
  }

  private void backwardStep(Op op, int a, int b, double result, double adjoint) {
    double x = cells[a];
    double y = cells[b];
    switch (op) {
      case ADD, SUBTRACT -> {
        adjoints[a] += adjoint;
        adjoints[b] += op == Op.ADD ? adjoint : -adjoint;
      }
      case MULTIPLY -> {
        pass(a, adjoint, y);
        pass(b, adjoint, x);
      }
      case DIVIDE -> {
        pass(a, adjoint, 1 / y);
        pass(b, adjoint, -result / y);
      }
      case POWER -> {
        pass(a, adjoint, y == 0 ? 0 : y * Op.power(x, y - 1));
        if (!program.isNumber(b)) {
          pass(b, adjoint, result == 0 ? 0 : result * Math.log(x));
        }
      }
      case MIN -> adjoints[x <= y ? a : b] += adjoint;
      case MAX -> adjoints[x >= y ? a : b] += adjoint;
      default -> pass(a, adjoint, slope(op, x, result));
    }
  }

  private static double slope(Op op, double x, double result) {
    return switch (op) {
      case NEGATE -> -1;
      case SQRT -> 0.5 / result;
      case EXP -> result;
      case LOG -> 1 / x;
      case SIN -> Math.cos(x);
      case COS -> -Math.sin(x);
      case TAN -> 1 + result * result;
      case ASIN -> 1 / Math.sqrt((1 - x) * (1 + x));
      case ACOS -> -1 / Math.sqrt((1 - x) * (1 + x));
      case ATAN -> 1 / (1 + x * x);
      case TANH -> 1 / Op.power(Math.cosh(x), 2);
      case ERF -> 2 / Math.sqrt(Math.PI) * Math.exp(-x * x);
      case ABS -> Math.signum(x);
      default -> throw new IllegalStateException(op + " has no slope");
    };
  }

  /** A zero slope stops even an infinite adjoint, so that sqrt(x^2 + y^2) has gradient 0 at 0. */
  private void pass(int cell, double adjoint, double slope) {
    if (slope != 0) {
      adjoints[cell] += adjoint * slope;
    }
  }

  private void backwardCall(CallState call, int target) {
    boolean needed = false;
    for (int k = 0; k < call.out.length; k++) {
      call.outAdjoint[k] = adjoints[target + k];
      needed |= call.outAdjoint[k] != 0;
    }
    if (needed) {
      Arrays.fill(call.inAdjoint, 0);
      call.evaluation.backward(call.in, call.out, call.outAdjoint, call.inAdjoint);
      for (int k = 0; k < call.in.length; k++) {
        adjoints[call.arguments[k]] += call.inAdjoint[k];
      }
    }
  }

  /** The first operation that gave no finite number at the last point, as a clause. */
  Optional<String> firstUndefined() {
    for (int i = 0; i < program.ops.length; i++) {
      Op op = program.ops[i];
      if (op == Op.CALL) {
        CallState call = calls[program.left[i]];
        if (!Arrays.stream(call.out).allMatch(Double::isFinite)) {
          String own = call.evaluation.whyUndefined(call.in);
          String name = tape.calls.get(program.left[i]).function().name();
          return Optional.of(
              own.isEmpty()
                  ? name + " gives no finite number for " + Arrays.toString(call.in)
                  : own);
        }
      } else if (!Double.isFinite(cells[program.target[i]])) {
        String x = Numbers.format(cells[program.left[i]]);
        String y = Numbers.format(cells[program.right[i]]);
        return Optional.of(
            switch (op) {
              case DIVIDE -> "it divides " + x + " by " + y;
              case POWER -> "it raises " + x + " to the power " + y;
              case SQRT, LOG, EXP, TAN, ASIN, ACOS -> "it takes " + op.word() + " of " + x;
              default -> "a number in it overflows";
            });
      }
    }
    return Optional.empty();
  }
}
