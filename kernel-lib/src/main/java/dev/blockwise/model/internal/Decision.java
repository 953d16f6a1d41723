package dev.blockwise.model.internal;

import dev.blockwise.model.ModelException;
import dev.blockwise.model.Variable;
import dev.blockwise.plot.internal.Numbers;
import org.jspecify.annotations.Nullable;

/** The implementation of {@link Variable}. */
public final class Decision extends Symbol implements Variable {
  double lower;
  double upper;
  double start;

  /** Zero for a continuous variable. */
  double step;

  boolean integer;
  private volatile @Nullable Node square;

  Decision(BlockData owner, String name, int position, double lower, double upper) {
    super(owner, name, position);
    this.lower = lower;
    this.upper = upper;
    requireRoom(lower, upper);
  }

  @Override
  Node square() {
    square = square != null ? square : super.square();
    return square;
  }

  /** Throws unless the variable has a value between these bounds. */
  void requireRoom(double low, double high) {
    if (!(low <= high) || low == Double.POSITIVE_INFINITY || high == Double.NEGATIVE_INFINITY) {
      throw new ModelException(
          "Variable "
              + owner.pathOf(name)
              + " has no value between "
              + Numbers.format(low)
              + " and "
              + Numbers.format(high)
              + ". Give the lower bound first; use Double.NEGATIVE_INFINITY or"
              + " Double.POSITIVE_INFINITY for no bound.");
    }
    if (integer) {
      requireWholeNumber(low, high);
    }
  }

  private void requireWholeNumber(double low, double high) {
    if (Math.ceil(low) > high) {
      throw new ModelException(
          "No whole number lies within the bounds of " + path() + ". Widen them.");
    }
  }

  @Override
  public Variable start(double value) {
    if (!Double.isFinite(value)) {
      throw new ModelException(
          "The start of " + path() + " is " + value + ". Give a finite number.");
    }
    start = value;
    owner.changed();
    return this;
  }

  @Override
  public Variable step(double size) {
    if (!(size > 0 && Double.isFinite(size))) {
      throw new ModelException(
          "The step of " + path() + " is " + size + ". Give a positive number.");
    }
    if (integer) {
      requireWhole(size);
    }
    step = size;
    owner.changed();
    return this;
  }

  @Override
  public Variable integer() {
    requireWholeNumber(lower, upper);
    requireWhole(step);
    integer = true;
    step = Math.max(step, 1);
    owner.changed();
    return this;
  }

  /** Narrows a variable to 0 and 1. */
  public static Variable binary(Variable variable) {
    Decision decision = (Decision) Node.of(variable);
    decision.requireZeroOrOne();
    decision.lower = Math.max(decision.lower, 0);
    decision.upper = Math.min(decision.upper, 1);
    decision.step = 0;
    return decision.integer();
  }

  private void requireZeroOrOne() {
    if (Math.ceil(Math.max(lower, 0)) > Math.min(upper, 1)) {
      throw new ModelException(
          "Neither 0 nor 1 lies within the bounds of " + path() + ". Widen them.");
    }
  }

  /** Whether it has the same bounds and grid. */
  boolean isLike(Decision other) {
    return lower == other.lower
        && upper == other.upper
        && step == other.step
        && integer == other.integer;
  }

  /** The same variable in a copy of its block. */
  Decision copyIn(BlockData block) {
    var copy = new Decision(block, name, position, lower, upper);
    copy.start = start;
    copy.step = step;
    copy.integer = integer;
    return copy;
  }

  private void requireWhole(double size) {
    if (size != Math.rint(size)) {
      throw new ModelException(
          path()
              + " cannot be both an integer and on a step of "
              + Numbers.format(size)
              + ". Keep one of the two.");
    }
  }

  /** A point of its grid, given its lower bound: the first, where that is finite. */
  static double gridOrigin(double lower, boolean integer) {
    if (Double.isInfinite(lower)) {
      return 0;
    }
    return integer ? Math.ceil(lower) : lower;
  }
}
