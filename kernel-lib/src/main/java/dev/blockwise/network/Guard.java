package dev.blockwise.network;

import dev.blockwise.model.internal.VectorFunction;
import dev.blockwise.plot.internal.Numbers;
import java.util.Arrays;
import java.util.List;

/** A step of the direct reduction: a block's inputs as they are, or all NaN outside its domain. */
record Guard(String name, int outputs, List<Restriction> restrictions) implements VectorFunction {
  @Override
  public boolean isSmooth() {
    return true;
  }

  @Override
  public Evaluation newEvaluation() {
    List<Domain.Projector> projectors =
        restrictions.stream().map(restriction -> restriction.domain().newProjector()).toList();
    return new Evaluation() {
      @Override
      public void forward(double[] in, double[] out) {
        System.arraycopy(in, 0, out, 0, in.length);
        for (int k = 0; k < projectors.size(); k++) {
          if (!restrictions.get(k).project(projectors.get(k), out)) {
            Arrays.fill(out, Double.NaN);
            return;
          }
        }
      }

      @Override
      public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
        System.arraycopy(outAdjoint, 0, inAdjoint, 0, in.length);
      }

      @Override
      public String whyUndefined(double[] in) {
        return restrictions.stream()
            .filter(restriction -> !restriction.domain().contains(restriction.part(in)))
            .findFirst()
            .map(left -> leaving(left, left.part(in)))
            .orElse("");
      }
    };
  }

  private String leaving(Restriction left, double[] point) {
    return "block %s has left its domain \"%s\": %s = %s lies %s outside %s"
        .formatted(
            name,
            left.name(),
            left.subject(),
            Domain.text(point),
            Numbers.format(left.domain().distance(point), 3),
            left.domain());
  }
}
