package dev.blockwise.model;

/** A decision of one block. Only Blockwise implements this interface. */
public interface Variable extends Expr {
  /** The name from the root, such as {@code A.x}. */
  String path();

  /** Where methods begin; 0 unless set. A start outside the bounds moves to the nearest bound. */
  Variable start(double value);

  /** Allows only the lower bound (or 0, where there is none) plus whole multiples of the step. */
  Variable step(double size);

  /** Allows only whole numbers. */
  Variable integer();
}
