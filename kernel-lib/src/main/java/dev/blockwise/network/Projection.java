package dev.blockwise.network;

import dev.blockwise.model.internal.VectorFunction;

/** A step of the extended reduction: from a point to its projection, followed by the distance. */
record Projection(String name, Domain domain) implements VectorFunction {
  @Override
  public int outputs() {
    return domain.dimension() + 1;
  }

  @Override
  public boolean isSmooth() {
    return false;
  }

  @Override
  public Evaluation newEvaluation() {
    Domain.Projector projector = domain.newProjector();
    return new Evaluation() {
      @Override
      public void forward(double[] in, double[] out) {
        out[in.length] = projector.project(in, out);
      }

      @Override
      public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
        for (int i = 0; i < in.length; i++) {
          inAdjoint[i] = outAdjoint[i];
        }
        double distance = out[in.length];
        if (distance > 0) {
          projector.differentiate(inAdjoint);
          double perUnit = outAdjoint[in.length] / distance;
          for (int i = 0; i < in.length; i++) {
            inAdjoint[i] += perUnit * (in[i] - out[i]); // (16)
          }
        }
      }
    };
  }
}
