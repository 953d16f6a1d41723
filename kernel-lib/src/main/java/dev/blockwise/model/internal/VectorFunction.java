package dev.blockwise.model.internal;

/** Java code inside a formula: several inputs to several outputs, with its own reverse rule. */
public interface VectorFunction {
  /** The name shown in formulas. */
  String name();

  int outputs();

  /** False if it has kinks. */
  boolean isSmooth();

  /** A working copy for one thread. It may keep state from forward to backward. */
  Evaluation newEvaluation();

  /** The two sweeps through one call. */
  interface Evaluation {
    /** Fills {@code out}, with NaN where the function is undefined. Leaves {@code in} alone. */
    void forward(double[] in, double[] out);

    /**
     * Fills {@code inAdjoint}, which arrives zeroed, with the transposed Jacobian times {@code
     * outAdjoint}.
     */
    void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint);

    /** Why forward gave NaN for these inputs, as a clause; empty for the general wording. */
    default String whyUndefined(double[] in) {
      return "";
    }
  }
}
