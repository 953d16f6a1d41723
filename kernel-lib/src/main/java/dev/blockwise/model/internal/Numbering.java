package dev.blockwise.model.internal;

import dev.blockwise.model.ModelException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Turns stated formulas into numbered ones, with the parameters' values of one moment. */
final class Numbering {
  /** Where a block's variables lie among all. */
  private record Range(int first, int count) {}

  private final Map<BlockData, Range> ranges = new IdentityHashMap<>();
  private final Map<Node, Double> parameters = new IdentityHashMap<>();
  private int variableCount;

  Numbering(List<BlockData> blocks) {
    for (BlockData block : blocks) {
      int count = block.shared.columns() + block.variables.size();
      ranges.put(block, new Range(variableCount, count));
      variableCount += count;
      for (Node member : block.names.values()) {
        if (member instanceof Symbol.Parameter parameter) {
          parameters.put(parameter, parameter.value);
        }
      }
    }
  }

  int variableCount() {
    return variableCount;
  }

  /** Formulas numbered through the same {@code done} keep the parts that they share. */
  Sum sum(Node formula, Map<Node, Node> done, Supplier<String> place) {
    for (Node node : Node.postOrder(List.of(formula), part -> !done.containsKey(part))) {
      if (!done.containsKey(node)) {
        Node numbered = number(node, done);
        if (numbered.isNumber() && !Double.isFinite(numbered.number)) {
          throw new ModelException(
              "In "
                  + place.get()
                  + ", "
                  + node
                  + " is "
                  + numbered.number
                  + " whatever the variables are."
                  + " Correct the formula or its parameters.");
        }
        done.put(node, numbered);
      }
    }
    Sum sum = Sum.of(Objects.requireNonNull(done.get(formula)));
    boolean finite = Double.isFinite(sum.constant());
    for (double coefficient : sum.coefficients()) {
      finite &= Double.isFinite(coefficient);
    }
    for (Sum.Term term : sum.terms()) {
      finite &= Double.isFinite(term.weight());
    }
    if (!finite) {
      throw new ModelException(
          "In "
              + place.get()
              + ", a coefficient divides by zero or overflows. Correct the formula or its parameters.");
    }
    return sum;
  }

  private Node number(Node node, Map<Node, Node> done) {
    if (node instanceof Symbol symbol) {
      return leaf(symbol);
    }
    if (node.isNumber()) {
      return node;
    }
    Node[] arguments = new Node[node.arguments.length];
    boolean constant = node.op != Op.CALL;
    for (int k = 0; k < arguments.length; k++) {
      arguments[k] = Objects.requireNonNull(done.get(node.arguments[k]));
      constant &= arguments[k].isNumber();
    }
    if (constant) {
      double value = arguments[0].number;
      for (int k = Math.min(1, arguments.length - 1); k < arguments.length; k++) {
        value = node.op.apply(value, arguments[k].number);
      }
      return Node.folded(value);
    }
    if (node.op == Op.POWER && arguments[1].isNumber() && arguments[1].number == 1) {
      return arguments[0];
    }
    return node.withArguments(arguments);
  }

  private Node leaf(Symbol symbol) {
    Range range = ranges.get(symbol.owner);
    if (symbol instanceof Decision variable && range != null && variable.position < range.count()) {
      return Node.slot(range.first() + variable.position);
    }
    Double value = parameters.get(symbol);
    if (value == null) {
      throw new ModelException(
          symbol.path()
              + " was not part of this model when it was solved or evaluated. Solve the model again.");
    }
    return Node.folded(value);
  }
}
