package dev.blockwise.model.internal;

import dev.blockwise.model.Expr;
import dev.blockwise.model.ModelException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One operation of a formula. Nodes form an acyclic graph and compare by identity: a node that two
 * formulas share is computed once. Graphs can be very deep, so only {@link SmallTerms} are read by
 * recursion.
 *
 * <p>A large model has millions of nodes, so each kind holds only what it needs: most take 24
 * bytes.
 */
public class Node implements Expr {
  private static final Op[] OPS = Op.values();

  /** A node's one word holds its operation, three flags, and above them its mark. */
  private static final int OP_BITS = 0b11111;

  private static final int KINKED = 1 << 5;
  private static final int FREE_INDEX = 1 << 6;
  private static final int VARIES = 1 << 7;
  private static final int MARK_SHIFT = 8;

  /** How many different marks there are. */
  static final int MARKS = 1 << (Integer.SIZE - MARK_SHIFT);

  private static final Node ONE = new Constant(1);
  private static final Node TWO = new Constant(2);

  private int word;

  Node(Op op) {
    this(op, false);
  }

  @SuppressWarnings("EnumOrdinal") // five bits, where a reference would take four bytes
  Node(Op op, boolean hasFreeIndex) {
    boolean kinked = op == Op.ABS || op == Op.MIN || op == Op.MAX;
    word = op.ordinal() | (kinked ? KINKED : 0) | (hasFreeIndex ? FREE_INDEX : 0);
    word |= op == Op.SLOT || op == Op.CALL || this instanceof Decision ? VARIES : 0;
  }

  /** A new node takes over what holds for each of its arguments. */
  private Node above(Node argument) {
    word |= argument.word & (KINKED | FREE_INDEX | VARIES);
    return this;
  }

  public static Node of(@Nullable Expr expression) {
    if (expression instanceof Node node) {
      return node;
    }
    throw new ModelException(
        "An expression is "
            + (expression == null ? "null" : "not one of Blockwise's")
            + ". Build it from variables, Expr.of(number) or Expr.function(...).");
  }

  public static Node number(double value) {
    if (!Double.isFinite(value)) {
      throw new ModelException(
          "A number in a formula is "
              + value
              + ". Use finite numbers, and look for gaps in the data.");
    }
    return folded(value);
  }

  /** A computed constant, which may be undefined; {@link Problem} reports that with its place. */
  static Node folded(double value) {
    return value == 1 ? ONE : value == 2 ? TWO : new Constant(value);
  }

  static Node slot(int variable) {
    return new Slot(variable);
  }

  public static Node apply(Op op, Expr argument) {
    Node only = of(argument);
    Node node = new Pair(op, only, null);
    return node.above(only);
  }

  public static Node apply(Op op, Expr left, Expr right) {
    Node first = of(left);
    Node second = of(right);
    return op == Op.POWER && second.equals(TWO) ? first.square() : pair(op, first, second);
  }

  private static Node pair(Op op, Node first, Node second) {
    Node node = new Pair(op, first, second);
    return node.above(first).above(second);
  }

  /** The commonest nonlinear term. A variable keeps its own, for all formulas to share. */
  Node square() {
    return pair(Op.POWER, this, TWO);
  }

  public static Node apply(Op op, Expr[] arguments) {
    return switch (arguments.length) {
      case 0 -> throw new ModelException(op.word() + " needs at least one argument.");
      case 1 -> apply(op, arguments[0]);
      case 2 -> apply(op, arguments[0], arguments[1]);
      default -> many(op, arguments, null);
    };
  }

  /** One call of the function; returns its outputs. */
  public static List<Node> call(VectorFunction function, Expr... arguments) {
    Node call = many(Op.CALL, arguments, function);
    return IntStream.range(0, function.outputs()).mapToObj(k -> output(call, k)).toList();
  }

  private static Node many(Op op, Expr[] expressions, @Nullable VectorFunction function) {
    Node[] arguments = new Node[expressions.length];
    Node node = new Many(op, arguments, function);
    node.word |= function != null && !function.isSmooth() ? KINKED : 0;
    for (int k = 0; k < arguments.length; k++) {
      arguments[k] = of(expressions[k]);
      node.above(arguments[k]);
    }
    return node;
  }

  private static Node output(Node call, int position) {
    Node output = new Output(call, position);
    return output.above(call);
  }

  final Op op() {
    return OPS[word & OP_BITS];
  }

  /** Scratch space of {@link Walk}. */
  final int mark() {
    return word >>> MARK_SHIFT;
  }

  /** Keeps the remainder of the number after division by {@link #MARKS}. */
  final void mark(int number) {
    word = (word & ((1 << MARK_SHIFT) - 1)) | number << MARK_SHIFT;
  }

  /** The number of its arguments. */
  int arity() {
    return 0;
  }

  Node argument(int k) {
    throw new IndexOutOfBoundsException(k);
  }

  final Node[] arguments() {
    Node[] arguments = new Node[arity()];
    Arrays.setAll(arguments, this::argument);
    return arguments;
  }

  /** The value of a NUMBER. */
  final double number() {
    return this instanceof Constant constant ? constant.value : 0;
  }

  /** The variable of a SLOT, or the position of an OUTPUT. */
  final int index() {
    return this instanceof Slot slot
        ? slot.variable
        : this instanceof Output output ? output.position : -1;
  }

  /** The function of a CALL. */
  final VectorFunction function() {
    return Objects.requireNonNull(((Many) this).function);
  }

  final Node withArguments(Node[] replaced) {
    return switch (op()) {
      case CALL -> many(Op.CALL, replaced, function());
      case OUTPUT -> output(replaced[0], index());
      default -> apply(op(), replaced);
    };
  }

  /** Whether it or a node below is abs, min, max or a function with kinks. */
  final boolean isKinked() {
    return (word & KINKED) != 0;
  }

  /** Whether it uses a variable or calls a function, outside any {@link Indexed} node. */
  final boolean varies() {
    return (word & VARIES) != 0;
  }

  /** Whether it uses an index that it does not itself run over. */
  final boolean hasFreeIndex() {
    return (word & FREE_INDEX) != 0;
  }

  /** Whether it is a constant that is not finite. */
  final boolean isUndefined() {
    return isNumber() && !Double.isFinite(number());
  }

  final boolean isNumber() {
    return this instanceof Constant;
  }

  /**
   * Every node below the roots once, arguments first. A node that is not opened counts as a leaf.
   */
  static List<Node> postOrder(List<Node> roots, Predicate<Node> open) {
    return new Walk(roots, open).nodes();
  }

  @Override
  public String toString() {
    return Printer.text(
        this, leaf -> leaf instanceof Symbol symbol ? symbol.path() : "x" + leaf.index());
  }

  private static final class Constant extends Node {
    private final double value;

    Constant(double value) {
      super(Op.NUMBER);
      this.value = value;
    }
  }

  private static final class Slot extends Node {
    private final int variable;
    private volatile @Nullable Node square;

    Slot(int variable) {
      super(Op.SLOT);
      this.variable = variable;
    }

    @Override
    Node square() {
      square = square != null ? square : super.square();
      return square;
    }
  }

  /** An operation on one argument or two. */
  private static final class Pair extends Node {
    private final Node first;
    private final @Nullable Node second;

    Pair(Op op, Node first, @Nullable Node second) {
      super(op);
      this.first = first;
      this.second = second;
    }

    @Override
    int arity() {
      return second == null ? 1 : 2;
    }

    @Override
    Node argument(int k) {
      return k == 0 ? first : Objects.requireNonNull(second);
    }
  }

  /** A call, or a min or max of more than two. */
  private static final class Many extends Node {
    private final Node[] arguments;
    private final @Nullable VectorFunction function;

    Many(Op op, Node[] arguments, @Nullable VectorFunction function) {
      super(op);
      this.arguments = arguments;
      this.function = function;
    }

    @Override
    int arity() {
      return arguments.length;
    }

    @Override
    Node argument(int k) {
      return arguments[k];
    }
  }

  private static final class Output extends Node {
    private final Node call;
    private final int position;

    Output(Node call, int position) {
      super(Op.OUTPUT);
      this.call = call;
      this.position = position;
    }

    @Override
    int arity() {
      return 1;
    }

    @Override
    Node argument(int k) {
      return call;
    }
  }
}
