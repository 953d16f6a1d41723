package dev.blockwise.network;

import dev.blockwise.model.Expr;
import java.util.Arrays;
import java.util.List;

/** A domain that some of a block's inputs, given by name and position, must lie in. */
record Restriction(String name, Domain domain, List<String> inputs, List<Integer> positions) {
  /** This restriction's entries of a vector over all the block's inputs. */
  double[] part(double[] all) {
    double[] part = new double[positions.size()];
    Arrays.setAll(part, i -> all[positions.get(i)]);
    return part;
  }

  Expr[] part(Expr[] all) {
    return positions.stream().map(position -> all[position]).toArray(Expr[]::new);
  }

  /** Moves this restriction's entries into the domain; false if that took more than rounding. */
  boolean project(Domain.Projector projector, double[] all) {
    double[] part = part(all);
    double[] nearest = new double[part.length];
    double distance = projector.project(part, nearest);
    for (int i = 0; i < part.length; i++) {
      all[positions.get(i)] = nearest[i];
    }
    return Domain.isRounding(distance, part);
  }

  String subject() {
    return inputs.size() == 1 ? inputs.get(0) : "(" + String.join(", ", inputs) + ")";
  }

  @Override
  public String toString() {
    return subject() + " in " + domain;
  }
}
