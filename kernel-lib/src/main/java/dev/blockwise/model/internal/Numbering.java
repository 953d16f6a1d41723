package dev.blockwise.model.internal;

import dev.blockwise.model.ModelException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns stated formulas into numbered ones, with the parameters' values of one moment. */
final class Numbering {
  /** Where a block's variables lie among all, and the values of its parameters. */
  private record Range(int first, int count, ParameterStore values) {}

  private final Map<BlockData, Range> ranges;
  private final Function<Symbol, double @Nullable []> parameters;

  /** The number of each variable, by its number as stated; -1 if it differs between scenarios. */
  private final IntUnaryOperator newNumbers;

  /** The node of each variable that has been met, by its number as stated. */
  private final AtomicReferenceArray<Node> slots;

  /** For formulas without variables. */
  Numbering(Function<Symbol, double @Nullable []> parameters) {
    this.parameters = parameters;
    ranges = Map.of();
    slots = new AtomicReferenceArray<>(0);
    newNumbers = IntUnaryOperator.identity();
  }

  Numbering(Numbering stated, IntUnaryOperator newNumbers) {
    ranges = stated.ranges;
    parameters = stated.parameters;
    slots = new AtomicReferenceArray<>(stated.variableCount());
    this.newNumbers = stated.newNumbers.andThen(newNumbers);
  }

  Numbering(List<BlockData> blocks) {
    Map<BlockData, Range> found = new IdentityHashMap<>(blocks.size());
    int variableCount = 0;
    for (BlockData block : blocks) {
      int first = variableCount;
      ParameterStore values = block.values.copy();
      found.put(block, new Range(first, block.variableCount(), values));
      block.originals.forEach(
          (original, count) -> found.put(original, new Range(first, count, values)));
      variableCount += block.variableCount();
    }
    ranges = found;
    parameters =
        symbol -> {
          Range range = found.get(symbol.owner);
          return range == null ? null : range.values().get(symbol);
        };
    newNumbers = IntUnaryOperator.identity();
    slots = new AtomicReferenceArray<>(variableCount);
  }

  int variableCount() {
    return slots.length();
  }

  /**
   * Numbers formulas together, so that they keep the parts that they share. If one has a fault,
   * none is returned, and {@link #sum(Node, Supplier)} will name the place.
   */
  List<Sum> sums(List<Node> formulas) {
    // Most of a large model is sums and factors, which need no numbered nodes.
    List<Combination> tops = new ArrayList<>(formulas.size());
    List<Node> parts = new ArrayList<>();
    for (Node formula : formulas) {
      Combination top = Combination.of(formula).multipliedOut(this::plainValue);
      tops.add(top);
      parts.addAll(top.parts);
    }
    var walk = new Walk(parts, Numbering::isArithmetic);
    Node[] numbered = new Node[walk.size()];
    if (numberUntilFault(walk, numbered) < walk.size()) {
      return List.of();
    }
    List<Sum> sums = new ArrayList<>(tops.size());
    int root = 0;
    for (Combination top : tops) {
      Node[] own = new Node[top.parts.size()];
      for (int k = 0; k < own.length; k++) {
        own[k] = numbered[walk.root(root++)];
      }
      sums.add(top.withParts(Arrays.asList(own)).toSum());
    }
    return sums.stream().allMatch(Numbering::isFinite) ? sums : List.of();
  }

  private double plainValue(Node node) {
    return node instanceof Symbol parameter ? values(parameter)[0] : node.number();
  }

  /** Numbers one formula. */
  Sum sum(Node formula, Supplier<String> place) {
    var walk = new Walk(List.of(formula), Numbering::isArithmetic);
    Node[] numbered = new Node[walk.size()];
    int fault = numberUntilFault(walk, numbered);
    if (fault < walk.size()) {
      throw new ModelException(
          "In "
              + place.get()
              + ", "
              + walk.node(fault)
              + " is "
              + numbered[fault].number()
              + " whatever the variables are."
              + " Correct the formula or its parameters.");
    }
    return finiteSum(numbered[walk.root(0)], place);
  }

  /** A formula without free indices, numbered; or else its first constant that is not finite. */
  Node node(Node formula) {
    var walk = new Walk(List.of(formula), Numbering::isArithmetic);
    Node[] numbered = new Node[walk.size()];
    int fault = numberUntilFault(walk, numbered);
    return numbered[fault < walk.size() ? fault : walk.root(0)];
  }

  private static boolean isArithmetic(Node node) {
    return node.op() != Op.INDEXED;
  }

  /** A numbered formula as a sum with finite coefficients. */
  static Sum finiteSum(Node numbered, Supplier<String> place) {
    Sum sum = Sum.of(numbered);
    if (!isFinite(sum)) {
      throw new ModelException(
          "In "
              + place.get()
              + ", a coefficient divides by zero or overflows. Correct the formula or its parameters.");
    }
    return sum;
  }

  private static boolean isFinite(Sum sum) {
    boolean finite = Double.isFinite(sum.constant());
    for (double coefficient : sum.coefficients()) {
      finite &= Double.isFinite(coefficient);
    }
    for (Sum.Term term : sum.terms()) {
      finite &= Double.isFinite(term.weight());
    }
    return finite;
  }

  /** Returns the position of the first constant that is not finite, or else the walk's size. */
  private int numberUntilFault(Walk walk, Node[] numbered) {
    for (int at = 0; at < numbered.length; at++) {
      Node node = walk.node(at);
      if (node instanceof Symbol symbol) {
        numbered[at] = leaf(symbol);
      } else if (node.isNumber()) {
        numbered[at] = node;
      } else if (node instanceof Indexed indexed) {
        numbered[at] = new Expansion(this).numbered(indexed);
      } else {
        numbered[at] = number(walk, at, numbered);
      }
      if (numbered[at].isUndefined()) {
        return at;
      }
    }
    return numbered.length;
  }

  /** One operation on arguments that are numbered already; constants are folded. */
  static Node number(Walk walk, int at, Node[] numbered) {
    Node node = walk.node(at);
    Op op = node.op();
    int arity = node.arity();
    if (op == Op.CALL || op == Op.OUTPUT || arity > 2) {
      return numberMany(node, walk.arguments(at, numbered));
    }
    Node first = numbered[walk.argument(at, 0)];
    Node last = numbered[walk.argument(at, arity - 1)];
    if (first.isNumber() && last.isNumber()) {
      return Node.folded(op.apply(first.number(), last.number()));
    }
    if (op == Op.POWER && last.isNumber() && last.number() == 1) {
      return first;
    }
    return arity == 1 ? Node.apply(op, first) : Node.apply(op, first, last);
  }

  private static Node numberMany(Node node, Node[] arguments) {
    if (node.op() == Op.CALL || !Arrays.stream(arguments).allMatch(Node::isNumber)) {
      return node.withArguments(arguments);
    }
    return Node.folded(
        Arrays.stream(arguments).mapToDouble(Node::number).reduce(node.op()::apply).orElseThrow());
  }

  Node leaf(Symbol symbol) {
    Range range = symbol instanceof Decision ? ranges.get(symbol.owner) : null;
    if (range == null || symbol.position >= range.count()) {
      return Node.folded(values(symbol)[0]);
    }
    int stated = range.first() + symbol.position;
    Node slot = slots.get(stated);
    if (slot == null) {
      int number = newNumbers.applyAsInt(stated);
      if (number < 0) {
        throw new ModelException(
            symbol.path()
                + " differs from one scenario to the next. Take a node's variable by its name in solution(), or simulate a policy.");
      }
      slot = Node.slot(number);
      slots.set(stated, slot);
    }
    return slot;
  }

  double[] values(Symbol symbol) {
    double[] value = parameters.apply(symbol);
    if (value == null) {
      throw new ModelException(
          symbol.path()
              + " was not part of this model when it was solved or evaluated. Solve the model again.");
    }
    return value;
  }
}
