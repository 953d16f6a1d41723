package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import java.util.Arrays;

/**
 * A quick way to solve a small block problem: guess that the same constraints are active as last
 * time, solve for that face, and mend the guess where a constraint or the sign of a multiplier
 * fails. It may cycle, so it gives up soon; an answer that it gives meets all the conditions.
 */
final class PrimalDualActiveSet {
  private static final int MOST_GUESSES = 4;

  /** A row holds if it is missed by no more than this share of its terms. */
  private static final double ROUNDING = 1e-13;

  /** A face with a smaller relative pivot needs the refinement of the general method. */
  private static final double LEAST_PIVOT = 1e-8;

  private final BlockProblem block;

  /** The guess for each constraint: 1 at its high side, -1 at its low one, and else 0. */
  private final int[] side;

  private final double[] gradient;
  private final double[] shortfall;
  private final double[] freeStep;

  PrimalDualActiveSet(BlockProblem block) {
    this.block = block;
    side = new int[block.low.length];
    gradient = new double[block.size];
    shortfall = new double[block.rows.length];
    freeStep = new double[block.size];
  }

  /** Writes the block's answer, and returns whether it is the minimum for these costs. */
  boolean solve(double[] cost) {
    BlockAnswer answer = block.answer;
    for (int i = 0; i < side.length; i++) {
      double last = answer.multipliers[i];
      side[i] = block.low[i] == block.high[i] || last > 0 ? 1 : last < 0 ? -1 : 0;
      side[i] = Double.isFinite(target(i)) ? side[i] : 0;
    }
    for (int guess = 0; guess < MOST_GUESSES; guess++) {
      for (int i = 0; i < side.length; i++) {
        answer.active[i] = side[i] != 0;
      }
      if (!(block.factorFace() > LEAST_PIVOT)) {
        return false;
      }
      minimizeOnFace(cost);
      if (!mendGuess()) {
        return activeRowsHold();
      }
    }
    return false;
  }

  private double target(int constraint) {
    return side[constraint] > 0 ? block.high[constraint] : block.low[constraint];
  }

  private void minimizeOnFace(double[] cost) {
    double[] step = block.answer.step;
    double[] multipliers = block.answer.multipliers;
    System.arraycopy(cost, 0, gradient, 0, block.size);
    Arrays.fill(step, 0);
    for (int j = 0; j < step.length; j++) {
      if (side[j] != 0) {
        step[j] = target(j);
        Vectors.add(gradient, step[j], block.matrix[j]);
      }
    }
    for (int i = 0; i < shortfall.length; i++) {
      int row = block.size + i;
      shortfall[i] = side[row] == 0 ? 0 : target(row) - block.level(row, step);
    }
    block.face.respond(gradient, shortfall, freeStep, multipliers);
    Vectors.add(step, 1, freeStep);
    block.balanceBounds(cost, step, multipliers);
  }

  /** Frees what has a multiplier of the wrong sign, and holds what is broken; false if nothing. */
  private boolean mendGuess() {
    boolean changed = false;
    for (int i = 0; i < side.length; i++) {
      int before = side[i];
      if (before == 0) {
        double level = block.level(i, block.answer.step);
        side[i] = level > block.high[i] ? 1 : level < block.low[i] ? -1 : 0;
      } else if (before * block.answer.multipliers[i] < 0 && block.low[i] < block.high[i]) {
        side[i] = 0;
      }
      changed |= side[i] != before;
    }
    return changed;
  }

  private boolean activeRowsHold() {
    double[] step = block.answer.step;
    for (int i = block.size; i < side.length; i++) {
      if (side[i] != 0
          && !(Math.abs(block.level(i, step) - target(i)) <= ROUNDING * block.terms(i, step))) {
        return false;
      }
    }
    return Double.isFinite(Vectors.dot(step, step));
  }
}
