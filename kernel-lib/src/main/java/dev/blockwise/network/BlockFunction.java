package dev.blockwise.network;

import dev.blockwise.model.ModelException;
import dev.blockwise.model.internal.VectorFunction;
import dev.blockwise.numeric.Vectors;
import dev.blockwise.plot.internal.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** A user's lambda as a block. Not even its finite differences leave the block's domain. */
record BlockFunction(
    String name,
    int outputs,
    UnaryOperator<double[]> function,
    @Nullable Function<double[], double[][]> jacobian,
    List<Restriction> restrictions)
    implements VectorFunction {
  /** The cube root of the machine precision balances truncation against rounding. */
  private static final double STEP = 6e-6;

  @Override
  public boolean isSmooth() {
    return true;
  }

  @Override
  public Evaluation newEvaluation() {
    return new Call();
  }

  private final class Call implements Evaluation {
    private final List<Domain.Projector> projectors =
        restrictions.stream().map(restriction -> restriction.domain().newProjector()).toList();

    @Override
    public void forward(double[] in, double[] out) {
      if (!Arrays.stream(in).allMatch(Double::isFinite)) {
        Arrays.fill(out, Double.NaN);
        return;
      }
      // A copy, because the lambda may write to its argument.
      double[] values = function.apply(in.clone());
      System.arraycopy(
          Domain.sized("The answer of block " + name, values, outputs), 0, out, 0, outputs);
    }

    @Override
    public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
      if (!Arrays.stream(in).allMatch(Double::isFinite)) {
        Arrays.fill(inAdjoint, Double.NaN);
        return;
      }
      if (jacobian == null) {
        differences(in, Vectors.dot(out, outAdjoint, outputs), outAdjoint, inAdjoint);
        return;
      }
      double[][] slopes = jacobian.apply(in.clone());
      if (slopes.length != outputs
          || Arrays.stream(slopes).anyMatch(row -> row.length != in.length)) {
        throw new ModelException(
            "The Jacobian of block %s has the wrong shape. Return %s, one for each output, of %s, one for each input."
                .formatted(
                    name, Numbers.count(outputs, "row"), Numbers.count(in.length, "number")));
      }
      for (int k = 0; k < outputs; k++) {
        for (int i = 0; outAdjoint[k] != 0 && i < in.length; i++) {
          inAdjoint[i] += outAdjoint[k] * slopes[k][i];
        }
      }
    }

    /**
     * Central differences where there is room. At the boundary each coordinate step is bent into
     * the domain, and the gradient is solved from the slopes along those chords.
     */
    private void differences(double[] in, double here, double[] weights, double[] gradient) {
      int n = in.length;
      double[] steps = Arrays.stream(in).map(x -> STEP * Math.max(1, Math.abs(x))).toArray();
      SimpleMatrix chords = SimpleMatrix.identity(n);
      double[] changes = new double[n];
      boolean bent = false;
      for (int i = 0; i < n; i++) {
        double[] above = in.clone();
        double[] below = in.clone();
        above[i] += steps[i];
        below[i] -= steps[i];
        boolean roomAbove = moveInside(above);
        if (moveInside(below) && roomAbove) {
          changes[i] = (value(above, weights) - value(below, weights)) / 2;
          continue;
        }
        bent = true;
        double[] end = above[i] - in[i] > in[i] - below[i] ? above : below;
        double[] middle = new double[n];
        for (int j = 0; j < n; j++) {
          middle[j] = (in[j] + end[j]) / 2;
          chords.set(i, j, (end[j] - in[j]) / steps[j]);
        }
        moveInside(middle);
        changes[i] = 4 * value(middle, weights) - 3 * here - value(end, weights);
      }
      double[] scaled = bent ? solve(chords, changes) : changes;
      Arrays.setAll(gradient, i -> scaled[i] / steps[i]);
    }

    /** A small ridge gives no slope to directions in which the domain has no width. */
    private static double[] solve(SimpleMatrix chords, double[] changes) {
      SimpleMatrix ridge = SimpleMatrix.identity(changes.length).scale(1e-12);
      SimpleMatrix normal = chords.transpose().mult(chords).plus(ridge);
      SimpleMatrix right = chords.transpose().mult(new SimpleMatrix(changes));
      return right.hasUncountable() ? changes : normal.solve(right).getDDRM().getData();
    }

    /** Returns whether the point was inside already. */
    private boolean moveInside(double[] point) {
      boolean inside = true;
      for (int k = 0; k < projectors.size(); k++) {
        inside &= restrictions.get(k).project(projectors.get(k), point);
      }
      return inside;
    }

    private double value(double[] point, double[] weights) {
      double[] out = new double[outputs];
      forward(point, out);
      return Vectors.dot(out, weights, outputs);
    }

    @Override
    public String whyUndefined(double[] in) {
      return "block " + name + " gives no finite number for " + Domain.text(in);
    }
  }
}
