package dev.blockwise.method.linearization.internal;

/**
 * The answer to the quadratic program (3).
 *
 * @param step p
 * @param multipliers one for each row of the problem
 * @param costShift what {@link ConcaveTies} added to the costs
 * @param curvature p'Dp, the decrease that (4) holds the step to
 * @param rowsEntered how many rows passed the nearly-active filter
 * @param moves how many moves the coordinator made
 */
record Direction(
    double[] step,
    double[] multipliers,
    double[] costShift,
    double curvature,
    int rowsEntered,
    int moves) {}
