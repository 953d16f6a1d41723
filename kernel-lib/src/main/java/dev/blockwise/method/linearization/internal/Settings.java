package dev.blockwise.method.linearization.internal;

/**
 * The options of one run.
 *
 * @param published whether to follow the paper's rules and add nothing
 * @param epsilon the share of the promised decrease that (4) asks for
 * @param delta the reach of the nearly-active filter
 */
public record Settings(boolean published, double tolerance, double epsilon, double delta) {
  public static final double EPSILON = 0.1;
  public static final double DELTA = 1;
}
