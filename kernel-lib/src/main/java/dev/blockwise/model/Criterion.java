package dev.blockwise.model;

/**
 * One of several goals of a model. Each is normalised to 0..1 over the points seen, and the
 * weighted sum is minimised. Only Blockwise implements this interface.
 */
public interface Criterion {
  Criterion minimize(String formula);

  Criterion minimize(Expr expression);

  Criterion maximize(String formula);

  Criterion maximize(Expr expression);

  /** A constant weight; 1 unless set. */
  Criterion weight(double constant);

  /** A weight that depends on the point: the constant times the formula. */
  Criterion weight(double constant, String formula);
}
