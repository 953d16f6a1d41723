package dev.blockwise.method.internal;

/**
 * The size against which an error in the objective is judged: the objective itself, but at least 1,
 * unless all the values that the run has seen are smaller than that.
 */
public final class ObjectiveScale {
  private double floor;

  public double of(double objective) {
    floor = Math.max(floor, Math.min(1, Math.abs(objective)));
    return Math.max(Math.abs(objective), floor > 0 ? floor : 1e-6);
  }
}
