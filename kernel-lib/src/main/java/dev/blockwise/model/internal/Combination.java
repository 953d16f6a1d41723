package dev.blockwise.model.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Formulas, each with a weight, that are to be added up. */
final class Combination {
  final List<Node> parts;
  private final double[] weights;

  private Combination(List<Node> parts, double[] weights) {
    this.parts = parts;
    this.weights = weights;
  }

  static Combination of(Node formula) {
    return new Combination(List.of(formula), new double[] {1});
  }

  /** The same weights on other parts. */
  Combination withParts(List<Node> others) {
    return new Combination(others, weights);
  }

  /**
   * Multiplies out the sums, signs and plain factors at the top of the parts.
   *
   * @param valueOf gives the value of a number or a parameter
   */
  Combination multipliedOut(ToDoubleFunction<Node> valueOf) {
    var walk = new Walk(parts, Combination::isLinearStep);
    double[] found = new double[walk.size()];
    for (int k = 0; k < weights.length; k++) {
      found[walk.root(k)] += weights[k];
    }
    for (int at = walk.size() - 1; at >= 0; at--) {
      if (walk.isOpen(at)) {
        handDown(walk, at, found, valueOf);
      }
    }
    Node[] leaves = new Node[walk.size()];
    int count = 0;
    for (int at = 0; at < walk.size(); at++) {
      // Any other part stays even without a weight, so that a fault in it is found.
      if (!walk.isOpen(at) && (found[at] != 0 || !isPlain(walk.node(at)))) {
        leaves[count] = walk.node(at);
        found[count++] = found[at];
      }
    }
    return new Combination(
        Arrays.asList(Arrays.copyOf(leaves, count)), Arrays.copyOf(found, count));
  }

  /** For numbered parts. */
  Sum toSum() {
    boolean done = true;
    for (Node part : parts) {
      done &= !isLinearStep(part);
    }
    Combination flat = done ? this : multipliedOut(Node::number);
    var sum = new Sum.Builder();
    for (int k = 0; k < flat.weights.length; k++) {
      Node part = flat.parts.get(k);
      double weight = flat.weights[k];
      switch (part.op()) {
        case NUMBER -> sum.constant(weight * part.number());
        case SLOT -> sum.linear(part.index(), weight);
        default -> sum.term(new Sum.Term(weight, part));
      }
    }
    return sum.build();
  }

  private static boolean isPlain(Node node) {
    return node.isNumber() || node instanceof Symbol.Parameter;
  }

  /** A constant is left whole: 49/49 is 1, but 49 times 1/49 is not. */
  private static boolean isLinearStep(Node node) {
    return node.varies()
        && switch (node.op()) {
          case ADD, SUBTRACT, NEGATE -> true;
          case MULTIPLY -> isPlain(node.argument(0)) || isPlain(node.argument(1));
          case DIVIDE -> isPlain(node.argument(1));
          default -> false;
        };
  }

  private static void handDown(
      Walk walk, int position, double[] weights, ToDoubleFunction<Node> valueOf) {
    Node node = walk.node(position);
    double weight = weights[position];
    int first = walk.argument(position, 0);
    int last = walk.argument(position, node.arity() - 1);
    switch (node.op()) {
      case NEGATE -> weights[first] -= weight;
      case DIVIDE -> weights[first] += weight / valueOf.applyAsDouble(walk.node(last));
      case MULTIPLY -> {
        boolean factorFirst = isPlain(walk.node(first));
        weights[factorFirst ? last : first] +=
            weight * valueOf.applyAsDouble(walk.node(factorFirst ? first : last));
      }
      default -> {
        weights[first] += weight;
        weights[last] += node.op() == Op.ADD ? weight : -weight;
      }
    }
  }
}
