package dev.blockwise.model;

import dev.blockwise.model.internal.BlockData;
import dev.blockwise.model.internal.BlockHandle;
import dev.blockwise.model.internal.Comparison;
import dev.blockwise.model.internal.Node;
import dev.blockwise.model.internal.Parser;

/**
 * A part of a model: variables, parameters, one term of the objective, constraints and child
 * blocks.
 *
 * <p>Scope is structure. A formula sees its block's names, its ancestors' names, and descendants by
 * path ({@code A.x}); {@code parent.x} reaches a name that the block hides. Declare a name before a
 * formula uses it. A mistake throws {@link ModelException} and leaves the model as it was.
 */
public sealed class Block extends BlockHandle permits Model {
  Block(BlockData data) {
    super(data);
  }

  public String name() {
    return data().name();
  }

  /** The name from the root, such as {@code north.plant1}; empty for the root. */
  public String path() {
    return data().path();
  }

  /** Adds a child block. */
  public Block block(String name) {
    return new Block(data().addChild(name));
  }

  /** Scales the objective of this block and all below it, as a probability does. */
  public Block weight(double weight) {
    data().setWeight(weight);
    return this;
  }

  /** Adds a variable without bounds. */
  public Variable variable(String name) {
    return variable(name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Adds a variable; either bound may be infinite. */
  public Variable variable(String name, double lower, double upper) {
    return data().addVariable(name, lower, upper);
  }

  /** Names a number. Calling it again changes the number for every later solve. */
  public Expr parameter(String name, double value) {
    return data().setParameter(name, value);
  }

  /** Names an expression, so that formulas and results can refer to it. */
  public Expr define(String name, Expr expression) {
    return data().define(name, Node.of(expression));
  }

  /** Names a formula, so that other formulas and results can refer to it. */
  public Expr define(String name, String formula) {
    return define(name, formula(formula));
  }

  /** Reads a formula in this block's scope. */
  public Expr formula(String text) {
    return Parser.expression(text, data(), "a formula");
  }

  /** Sets this block's term of the objective. The model minimises the sum of its blocks' terms. */
  public Block minimize(String formula) {
    return minimize(Parser.expression(formula, data(), "the objective"));
  }

  public Block minimize(Expr term) {
    data().setObjective(Node.of(term), false);
    return this;
  }

  /** Sets this block's term of the objective. The model maximises the sum of its blocks' terms. */
  public Block maximize(String formula) {
    return maximize(Parser.expression(formula, data(), "the objective"));
  }

  public Block maximize(Expr term) {
    data().setObjective(Node.of(term), true);
    return this;
  }

  /**
   * Adds a constraint with {@code <=}, {@code >=} or {@code ==}, or a range {@code 1 <= x + y <=
   * 4}.
   */
  public Block subjectTo(String name, String formula) {
    return subjectTo(name, Parser.comparison(formula, data(), "constraint \"" + name + "\""));
  }

  public Block subjectTo(String name, Relation relation) {
    if (!(relation instanceof Comparison comparison)) {
      throw new ModelException(
          "Constraint \"" + name + "\" needs a relation made by atMost, atLeast or equalTo.");
    }
    data().addConstraint(name, comparison);
    return this;
  }
}
