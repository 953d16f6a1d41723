package dev.blockwise.model.internal;

/** The reverse rule of a function that has no derivatives of its own. */
public final class Differences {
  /** The cube root of the machine precision balances truncation against rounding. */
  private static final double STEP = 6e-6;

  private Differences() {}

  /** Central differences, or one-sided ones where the function is undefined on the other side. */
  public static void backward(
      VectorFunction.Evaluation function,
      double[] in,
      double[] out,
      double[] outAdjoint,
      double[] inAdjoint) {
    double[] point = in.clone();
    double[] scratch = new double[out.length];
    double here = weighted(out, outAdjoint);
    for (int i = 0; i < in.length; i++) {
      double step = STEP * Math.max(1, Math.abs(in[i]));
      point[i] = in[i] + step;
      function.forward(point, scratch);
      double above = weighted(scratch, outAdjoint);
      point[i] = in[i] - step;
      function.forward(point, scratch);
      double below = weighted(scratch, outAdjoint);
      point[i] = in[i];
      if (Double.isFinite(above) && Double.isFinite(below)) {
        inAdjoint[i] = (above - below) / (2 * step);
      } else {
        inAdjoint[i] = (Double.isFinite(above) ? above - here : here - below) / step;
      }
    }
  }

  private static double weighted(double[] values, double[] weights) {
    double total = 0;
    for (int k = 0; k < values.length; k++) {
      if (weights[k] != 0) {
        total += weights[k] * values[k];
      }
    }
    return total;
  }
}
