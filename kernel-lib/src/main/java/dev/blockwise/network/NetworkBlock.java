package dev.blockwise.network;

import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.ModelException;
import dev.blockwise.model.internal.Node;
import dev.blockwise.model.internal.Suggestions;
import dev.blockwise.plot.internal.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One block of a {@link Network}: named inputs, a domain for them, and named outputs.
 *
 * <p>Its formulas see its inputs, its parameters, its earlier outputs and the network's parameters.
 * Others see an output as {@code block.output}. A mistake throws {@link ModelException}.
 */
public final class NetworkBlock {
  /** An input and where its value comes from: a name, or else a number. */
  record Input(String name, @Nullable String source, double constant) {}

  /** One statement, to be repeated in the block of each reduction. */
  private interface Statement {
    void make(Block block, Expr[] inputs);
  }

  /** Holds the names stated so far, so that a mistake shows at once. */
  private final Block draft;

  private final List<Input> inputs = new ArrayList<>();
  private final List<String> outputs = new ArrayList<>();
  private final List<Restriction> restrictions = new ArrayList<>();
  private final List<Statement> statements = new ArrayList<>();

  NetworkBlock(Block draft) {
    this.draft = draft;
  }

  public String name() {
    return draft.name();
  }

  /**
   * Adds an input.
   *
   * @param source a variable or parameter of the network, or an output such as {@code pump.head};
   *     it may be added later
   */
  public NetworkBlock input(String name, String source) {
    if (source == null || source.isBlank()) {
      throw new ModelException(
          "Input "
              + name
              + " of block "
              + name()
              + " needs a source: a variable, or block.output.");
    }
    return input(new Input(name, source.strip(), 0));
  }

  /** Adds an input with a fixed value. */
  public NetworkBlock input(String name, double value) {
    Domain.finite("Input " + name + " of block " + name(), value);
    return input(new Input(name, null, value));
  }

  private NetworkBlock input(Input input) {
    if (!outputs.isEmpty()) {
      throw new ModelException(
          "Block " + name() + " already has outputs. Add input " + input.name() + " before them.");
    }
    draft.variable(input.name());
    inputs.add(input);
    return this;
  }

  /** Names a number for this block's formulas. */
  public NetworkBlock parameter(String name, double value) {
    Domain.finite("Parameter " + name + " of block " + name(), value);
    draft.define(name, Expr.of(value));
    statements.add((block, in) -> block.define(name, Expr.of(value)));
    return this;
  }

  /**
   * Says that the block is defined only while these inputs lie in the domain. Other inputs may have
   * domains of their own.
   *
   * @param name the name of the constraint, which a model shows as {@code block.name}
   */
  public NetworkBlock domain(String name, Domain domain, String... inputNames) {
    String place = "Domain \"" + name + "\" of block " + name();
    if (name == null
        || name.isBlank()
        || restrictions.stream().anyMatch(r -> r.name().equals(name))) {
      throw new ModelException(place + " needs a name of its own.");
    }
    if (inputNames.length != domain.dimension()) {
      throw new ModelException(
          "%s has %s, but is given %s. Name one input for each coordinate."
              .formatted(
                  place,
                  Numbers.count(domain.dimension(), "coordinate"),
                  Numbers.count(inputNames.length, "input")));
    }
    if (domain.isEmpty()) {
      throw new ModelException(place + " is empty: no point lies in " + domain + ". Widen it.");
    }
    List<Integer> positions = positions(place, inputNames);
    restrictions.add(new Restriction(name, domain, List.of(inputNames), positions));
    return this;
  }

  private List<Integer> positions(String place, String[] inputNames) {
    List<String> known = inputs.stream().map(Input::name).toList();
    List<Integer> positions = new ArrayList<>();
    for (String input : inputNames) {
      int position = known.indexOf(input);
      if (position < 0) {
        throw new ModelException(
            place
                + " names \""
                + input
                + "\", which is not among its inputs "
                + known
                + "."
                + Suggestions.didYouMean(input, known.stream()));
      }
      if (positions.contains(position)
          || restrictions.stream().anyMatch(other -> other.positions().contains(position))) {
        throw new ModelException(
            place
                + " restricts "
                + input
                + " a second time. Give each input one domain; ballWithBox and polyhedron combine limits.");
      }
      positions.add(position);
    }
    return List.copyOf(positions);
  }

  /** Adds an output given by a formula. */
  public NetworkBlock output(String name, String formula) {
    draft.formula(formula);
    addOutput(name);
    statements.add((block, in) -> block.define(name, formula));
    return this;
  }

  /**
   * Adds outputs computed by a lambda from all the inputs, in the order in which they were added.
   * It must give the same answer for the same input, from any thread. Its derivatives come from
   * finite differences that stay within the domain.
   */
  public NetworkBlock outputs(List<String> names, UnaryOperator<double[]> function) {
    return lambda(names, function, null);
  }

  /** The same, with the Jacobian: one row for each output and one column for each input. */
  public NetworkBlock outputs(
      List<String> names,
      UnaryOperator<double[]> function,
      Function<double[], double[][]> jacobian) {
    return lambda(names, function, jacobian);
  }

  private NetworkBlock lambda(
      List<String> given,
      UnaryOperator<double[]> function,
      @Nullable Function<double[], double[][]> jacobian) {
    List<String> names = List.copyOf(given);
    if (names.isEmpty() || inputs.isEmpty()) {
      throw new ModelException(
          "The lambda of block "
              + name()
              + " needs at least one input and one output. Add the inputs first.");
    }
    names.forEach(this::addOutput);
    statements.add(
        (block, in) -> {
          var call = new BlockFunction(name(), names.size(), function, jacobian, restrictions());
          List<Node> values = Node.call(call, in);
          for (int k = 0; k < names.size(); k++) {
            block.define(names.get(k), values.get(k));
          }
        });
    return this;
  }

  private void addOutput(String name) {
    draft.variable(name);
    outputs.add(name);
  }

  /** States the block in a reduction, on the inputs as it is to see them. */
  void state(Block block, Expr[] seen) {
    for (int i = 0; i < seen.length; i++) {
      block.define(inputs.get(i).name(), seen[i]);
    }
    statements.forEach(statement -> statement.make(block, seen));
  }

  List<Input> inputs() {
    return inputs;
  }

  List<String> outputNames() {
    return outputs;
  }

  List<Restriction> restrictions() {
    return List.copyOf(restrictions);
  }

  @Override
  public String toString() {
    return name()
        + ": "
        + inputs.stream().map(Input::name).collect(Collectors.joining(", "))
        + " -> "
        + String.join(", ", outputs)
        + restrictions.stream()
            .map(restriction -> "; " + restriction)
            .collect(Collectors.joining());
  }
}
