package dev.blockwise.network;

import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import dev.blockwise.model.Relation;
import dev.blockwise.model.Variable;
import dev.blockwise.model.internal.Node;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.plot.internal.Numbers;
import dev.blockwise.plot.internal.Page;
import dev.blockwise.plot.internal.Showable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.knowm.xchart.internal.chartpart.Chart;

/**
 * An acyclic network of blocks, each a smooth function that is defined only on a convex domain.
 *
 * <pre>{@code
 * var net = new Network("dome");
 * net.variable("x").start(3);
 * net.block("roof")
 *     .input("u", "x")
 *     .domain("floor", Domain.interval(-1, 1), "u")
 *     .output("height", "sqrt(2 - u^2)");
 * net.maximize("roof.height + x");
 * new RAlgorithm().solve(net.extended());
 * }</pre>
 *
 * <p>Both reductions are ordinary models over the network's variables, in which {@code block.name}
 * is an output, or an input as the block sees it. Later edits to the network do not change them.
 *
 * <p>Yu. Laptin and D. Kroshko, Some network nonlinear optimization problems.
 */
public final class Network implements Showable {
  private final String name;

  /** The variables and parameters, as stated so far. */
  private final Model decisions;

  /** The blocks' names with the parameters: all that a block's formula may see. */
  private final Model draft;

  private final Map<String, Double> parameters = new LinkedHashMap<>();
  private final Set<String> names = new LinkedHashSet<>();
  private final List<NetworkBlock> blocks = new ArrayList<>();
  private final List<Consumer<Model>> goals = new ArrayList<>();

  public Network(String name) {
    decisions = new Model(name);
    draft = new Model(name);
    this.name = draft.name();
  }

  public String name() {
    return name;
  }

  /** Adds an input of the whole network, without bounds. */
  public Variable variable(String variableName) {
    return variable(variableName, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Adds an input of the whole network. In results and formulas, refer to it by its name. */
  public Variable variable(String variableName, double lower, double upper) {
    Variable variable = decisions.variable(variableName, lower, upper);
    names.add(variableName.strip());
    return variable;
  }

  /** Names a number that every formula sees. It is a parameter of each reduction, too. */
  public Network parameter(String parameterName, double value) {
    decisions.parameter(parameterName, value);
    draft.parameter(parameterName, value);
    parameters.put(parameterName, value);
    names.add(parameterName.strip());
    return this;
  }

  /** Adds a block. Blocks may be added in any order. */
  public NetworkBlock block(String blockName) {
    var block = new NetworkBlock(draft.block(blockName));
    blocks.add(block);
    return block;
  }

  /** Sets the objective, a formula in the variables and outputs. It is read by each reduction. */
  public Network minimize(String formula) {
    goals.add(model -> model.minimize(formula));
    return this;
  }

  /** Sets the objective, a formula in the variables and outputs. It is read by each reduction. */
  public Network maximize(String formula) {
    goals.add(model -> model.maximize(formula));
    return this;
  }

  /** Adds a constraint on the variables and outputs. It is read by each reduction. */
  public Network subjectTo(String constraintName, String formula) {
    goals.add(model -> model.subjectTo(constraintName, formula));
    return this;
  }

  /**
   * The direct reduction: the blocks composed, with each domain as smooth constraints. Once an
   * input leaves a domain, all that depends on that block is undefined, and the model names it.
   *
   * @throws ModelException for a cycle, an unknown source, or a mistake in a formula
   */
  public Model direct() {
    return reduce("direct", Network::guard);
  }

  /**
   * The extended reduction (8)-(14): each block sees the projection of its inputs on its domain,
   * and a constraint asks for a distance of zero. It is defined everywhere, and has kinks.
   *
   * @throws ModelException for a cycle, an unknown source, or a mistake in a formula
   */
  public Model extended() {
    return reduce("extended", Network::project);
  }

  /** States a block's domain in a reduction, and returns the inputs as the block is to see them. */
  private interface Entrance {
    Expr[] admit(Block block, List<Restriction> restrictions, Expr[] inputs);
  }

  private Model reduce(String kind, Entrance entrance) {
    List<NetworkBlock> order = wiring().order();
    var model = new Model(name + ", " + kind);
    parameters.forEach(model::parameter);
    copyVariables(model);
    for (NetworkBlock block : order) {
      Expr[] inputs =
          block.inputs().stream().map(input -> value(model, input)).toArray(Expr[]::new);
      Block reduced = model.block(block.name());
      List<Restriction> restrictions = block.restrictions();
      block.state(
          reduced, restrictions.isEmpty() ? inputs : entrance.admit(reduced, restrictions, inputs));
    }
    goals.forEach(goal -> goal.accept(model));
    return model;
  }

  private static Expr value(Model model, NetworkBlock.Input input) {
    return input.source() == null ? Expr.of(input.constant()) : model.formula(input.source());
  }

  private void copyVariables(Model model) {
    Problem stated = Problem.of(decisions);
    double[] start = stated.start();
    for (int j = 0; j < start.length; j++) {
      double lower =
          Double.isFinite(stated.lower(j)) && stated.step(j) > 0
              ? stated.gridOrigin(j)
              : stated.lower(j);
      Variable copy =
          model.variable(stated.variableName(j), lower, stated.upper(j)).start(start[j]);
      if (stated.step(j) > 0) {
        copy.step(stated.step(j));
      }
    }
  }

  private static Expr[] guard(Block block, List<Restriction> restrictions, Expr[] inputs) {
    for (Restriction restriction : restrictions) {
      List<Relation> sides = restriction.domain().constraints(restriction.part(inputs));
      for (int k = 0; k < sides.size(); k++) {
        block.subjectTo(
            restriction.name() + (sides.size() > 1 ? "[" + (k + 1) + "]" : ""), sides.get(k));
      }
    }
    return Node.call(new Guard(block.name(), inputs.length, restrictions), inputs)
        .toArray(Expr[]::new);
  }

  private static Expr[] project(Block block, List<Restriction> restrictions, Expr[] inputs) {
    Expr[] seen = inputs.clone();
    for (Restriction restriction : restrictions) {
      var projection =
          new Projection(block.name() + "." + restriction.name(), restriction.domain());
      List<Node> values = Node.call(projection, restriction.part(inputs));
      int size = restriction.domain().dimension();
      for (int i = 0; i < size; i++) {
        seen[restriction.positions().get(i)] = values.get(i);
      }
      block.subjectTo(restriction.name(), values.get(size).atMost(0)); // (14)
    }
    return seen;
  }

  private Wiring wiring() {
    return new Wiring(name, blocks, names);
  }

  /**
   * The blocks as boxes, with the variables that each takes, its domains, and the values passed.
   */
  public Chart<?, ?> diagram() {
    return NetworkPicture.of(name, blocks, wiring());
  }

  @Override
  public Page page() {
    var page = new Page().text(summary());
    return blocks.isEmpty() ? page : page.picture(diagram());
  }

  private String summary() {
    return "Network \"%s\": %s and %s."
        .formatted(
            name,
            Numbers.count(blocks.size(), "block"),
            Numbers.count(names.size() - parameters.size(), "variable"));
  }

  @Override
  public String toString() {
    return summary()
        + blocks.stream().limit(8).map(block -> "\n  " + block).collect(Collectors.joining())
        + (blocks.size() > 8 ? "\n  ..." : "");
  }
}
