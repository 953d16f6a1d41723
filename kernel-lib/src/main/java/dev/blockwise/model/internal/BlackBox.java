package dev.blockwise.model.internal;

import dev.blockwise.model.ModelException;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A user's lambda as a function in formulas. It is taken to be smooth. */
public record BlackBox(
    String name, ToDoubleFunction<double[]> value, @Nullable UnaryOperator<double[]> gradient)
    implements VectorFunction {
  @Override
  public int outputs() {
    return 1;
  }

  @Override
  public boolean isSmooth() {
    return true;
  }

  @Override
  public Evaluation newEvaluation() {
    return new Evaluation() {
      @Override
      public void forward(double[] in, double[] out) {
        // A copy, because the lambda may write to its argument.
        out[0] = value.applyAsDouble(in.clone());
      }

      @Override
      public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
        if (gradient == null) {
          Differences.backward(this, in, out, outAdjoint, inAdjoint);
          return;
        }
        double[] slopes = gradient.apply(in.clone());
        if (slopes.length != in.length) {
          throw new ModelException(
              "The gradient of \""
                  + name
                  + "\" has "
                  + slopes.length
                  + " entries, but the function has "
                  + in.length
                  + " arguments. Return one entry for each argument.");
        }
        for (int i = 0; i < in.length; i++) {
          inAdjoint[i] = outAdjoint[0] * slopes[i];
        }
      }
    };
  }
}
