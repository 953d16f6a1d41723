package dev.blockwise.solve;

/**
 * Where an {@link Algorithm} records one iteration. Points are in the order of the model's {@link
 * dev.blockwise.model.Evaluator}. Only Blockwise implements this interface.
 */
public interface Report {
  /** The number of this iteration, from 1. */
  int iteration();

  /** The method's tolerance, for its stopping test. */
  double tolerance();

  /** Writes a cell of this iteration's row in the table. */
  Report column(String name, double value);

  /** The current point. The run works out its objective and violation, and keeps the best one. */
  Report point(double... x);

  /** The current price of a constraint, for {@link Result#price}. */
  Report price(String constraint, double price);

  /** A sentence for {@link Run#step()} to show. */
  Report say(String sentence);

  /** Adds to the count of block problems solved. */
  Report blockSolves(long count);

  /** Ends the run at this point. It is SOLVED if the point is feasible, and STALLED if not. */
  void solved(double[] x, String reason);

  /** Ends the run as STALLED, INFEASIBLE or UNBOUNDED. */
  void stop(Status status, String reason);
}
