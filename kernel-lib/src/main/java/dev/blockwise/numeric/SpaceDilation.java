package dev.blockwise.numeric;

import java.util.Arrays;

/**
 * Shor's r-algorithm for minimising a function with kinks, one iteration at a time.
 *
 * <p>It is steepest descent in the coordinates y of {@code x = B y}. An iteration walks along
 * {@code -B B'g} with an adaptive step until the slope turns, then dilates the space along the
 * difference of the subgradients at the two ends, which widens the ravine just crossed. The values
 * do not fall monotonically: read {@link #bestPoint}. The caller owns the stopping test; the usual
 * one is a small {@link #move}, confirmed by a new instance started at the best point.
 *
 * <p>N. Z. Shor, Minimization Methods for Non-Differentiable Functions, Springer, 1985.
 */
public final class SpaceDilation {
  /** The function to minimise. */
  @FunctionalInterface
  public interface Oracle {
    /**
     * Returns the value at x, or NaN or infinity where there is none, and overwrites the
     * subgradient. It must neither change nor keep the arrays. If it throws, the iteration can be
     * taken again.
     */
    double evaluate(double[] x, double[] subgradient);
  }

  /** How an iteration ended. */
  public enum Outcome {
    /** It moved and dilated. */
    MOVED,
    /** The subgradient is zero, or no step changes the point any more. */
    STATIONARY,
    /** The function still fell after a very long walk. A further iteration walks on. */
    RUNAWAY,
    /** The function is undefined at the start, or falls right up to where it is undefined. */
    BLOCKED
  }

  private static final double DEFAULT_DILATION = 3;
  private static final double SHRINK = 0.9;
  private static final double GROW = 1.2;

  private static final int STEPS_BEFORE_DOUBLING = 8;
  private static final int LONGEST_WALK = 60;
  private static final int MOST_RETREATS = 60;
  private static final double LARGE = 0x1p100;

  private final Oracle oracle;
  private final int size;
  private final double contraction;

  /** The columns of B. The last dilation, {@code B += image * axis'}, is yet to be applied. */
  private final double[][] columns;

  private final double[] axis;
  private final double[] image;

  /** B'g and B B'g for the subgradient g at the start of the walk. */
  private final double[] dilated;

  private final double[] direction;
  private final double[] nextDilated;
  private final double[] nextDirection;
  private final double[] best;
  private double[] point;
  private double[] subgradient;
  private double[] trial;
  private double[] trialSubgradient;
  private double value = Double.NaN;
  private double bestValue = Double.POSITIVE_INFINITY;
  private double step;
  private double move;
  private double promise;
  private int walked;
  private long evaluations;

  /** Starts at a point, with a first step of about the distance to the minimum. */
  public SpaceDilation(Oracle oracle, double[] start, double firstStep) {
    this(oracle, start, firstStep, DEFAULT_DILATION);
  }

  /** The same, stretching the space by this factor in each iteration; 2 to 4 is usual. */
  public SpaceDilation(Oracle oracle, double[] start, double firstStep, double dilation) {
    this.oracle = oracle;
    size = start.length;
    contraction = 1 / dilation;
    step = firstStep;
    point = start.clone();
    best = start.clone();
    subgradient = new double[size];
    trial = new double[size];
    trialSubgradient = new double[size];
    axis = new double[size];
    image = new double[size];
    dilated = new double[size];
    direction = new double[size];
    nextDilated = new double[size];
    nextDirection = new double[size];
    columns = new double[size][size];
    for (int j = 0; j < size; j++) {
      columns[j][j] = 1;
    }
  }

  /** Does one iteration. The first also evaluates the start. */
  public Outcome step() {
    move = 0;
    promise = 0;
    walked = 0;
    if (Double.isNaN(value) && !evaluateStart()) {
      return Outcome.BLOCKED;
    }
    double norm = Math.sqrt(dot(dilated, dilated));
    if (!(norm > 0)) {
      return Outcome.STATIONARY;
    }
    Outcome outcome = walkUntilSlopeTurns(norm);
    if (outcome == Outcome.MOVED) {
      dilate();
      if (step > LARGE) {
        moveStepIntoMatrix();
      }
    }
    return outcome;
  }

  private boolean evaluateStart() {
    System.arraycopy(point, 0, trial, 0, size);
    if (!moveToTrial()) {
      return false;
    }
    System.arraycopy(subgradient, 0, dilated, 0, size);
    System.arraycopy(subgradient, 0, direction, 0, size);
    return true;
  }

  private Outcome walkUntilSlopeTurns(double norm) {
    double unitMove = Math.sqrt(dot(direction, direction)) / norm;
    double length = step;
    int retreats = 0;
    while (walked < LONGEST_WALK) {
      double factor = length / norm;
      for (int j = 0; j < size; j++) {
        trial[j] = point[j] - factor * direction[j];
      }
      if (Arrays.equals(trial, point) && (retreats > 0 || walked == 0)) {
        return retreats > 0 ? Outcome.BLOCKED : Outcome.STATIONARY;
      }
      if (!moveToTrial()) {
        if (++retreats > MOST_RETREATS) {
          return Outcome.BLOCKED;
        }
        length /= 2;
        continue;
      }
      move += length * unitMove;
      promise += length * norm;
      walked++;
      if (dot(direction, subgradient) <= 0) {
        step = walked == 1 ? SHRINK * length : length;
        return Outcome.MOVED;
      }
      if (retreats == 0) {
        length *= walked >= STEPS_BEFORE_DOUBLING ? 2 : GROW;
      }
    }
    if (retreats > 0) {
      return Outcome.BLOCKED;
    }
    step = length;
    return Outcome.RUNAWAY;
  }

  /** Makes the trial the current point, unless the function is undefined there. */
  private boolean moveToTrial() {
    double found = oracle.evaluate(trial, trialSubgradient);
    evaluations++;
    if (!Double.isFinite(found) || !Double.isFinite(dot(trialSubgradient, trialSubgradient))) {
      return false;
    }
    double[] spare = point;
    point = trial;
    trial = spare;
    spare = subgradient;
    subgradient = trialSubgradient;
    trialSubgradient = spare;
    value = found;
    if (found < bestValue) {
      bestValue = found;
      System.arraycopy(point, 0, best, 0, size);
    }
    return true;
  }

  /**
   * {@code B += (1/alpha - 1) B xi xi'}, with xi the unit vector along B'(g - previous g). B xi and
   * the next direction follow from vectors at hand, so the matrix is read only once.
   */
  private void dilate() {
    transform();
    for (int j = 0; j < size; j++) {
      axis[j] = nextDilated[j] - dilated[j];
    }
    double inverse = 1 / Math.sqrt(dot(axis, axis));
    if (!Double.isFinite(inverse)) {
      inverse = 0;
    }
    double along = dot(axis, nextDilated) * inverse;
    for (int j = 0; j < size; j++) {
      axis[j] *= inverse;
      image[j] = (contraction - 1) * inverse * (nextDirection[j] - direction[j]);
      dilated[j] = nextDilated[j] + (contraction - 1) * along * axis[j];
      direction[j] = nextDirection[j] + (contraction + 1) * along * image[j];
    }
  }

  /** Over a long run B shrinks and the step grows. Only their product counts. */
  private void moveStepIntoMatrix() {
    if (dot(direction, direction) > dot(dilated, dilated) / LARGE) {
      return;
    }
    double factor = Math.sqrt(LARGE);
    step /= factor;
    for (int j = 0; j < size; j++) {
      image[j] *= factor;
      dilated[j] *= factor;
      direction[j] *= factor * factor;
      for (int i = 0; i < size; i++) {
        columns[j][i] *= factor;
      }
    }
  }

  /** One pass over B that applies the last dilation and forms B'g and B B'g. */
  private void transform() {
    Arrays.fill(nextDirection, 0);
    for (int j = 0; j < size; j++) {
      double[] column = columns[j];
      Vectors.add(column, axis[j], image);
      nextDilated[j] = dot(column, subgradient);
      Vectors.add(nextDirection, nextDilated[j], column);
    }
  }

  /** Four running sums, because one would make each addition wait for the last. */
  private static double dot(double[] a, double[] b) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      first += a[i] * b[i];
    }
    return (first + second) + (third + fourth);
  }

  /** A copy of the point where the last walk ended. */
  public double[] point() {
    return point.clone();
  }

  /** The value at {@link #point}; NaN before the first iteration. */
  public double value() {
    return value;
  }

  /** A copy of the lowest point seen. */
  public double[] bestPoint() {
    return best.clone();
  }

  public double bestValue() {
    return bestValue;
  }

  /** How far the last iteration moved the point. */
  public double move() {
    return move;
  }

  /** The fall that the slope at its start promised for the last walk; small near a minimum. */
  public double promise() {
    return promise;
  }

  /** How many steps the last walk took. */
  public int stepsWalked() {
    return walked;
  }

  /** How often the oracle has answered. */
  public long evaluations() {
    return evaluations;
  }
}
