package dev.blockwise.solve;

import java.util.List;
import tech.tablesaw.api.Table;

/** One iteration, in words and numbers. Only Blockwise implements this interface. */
public interface Step {
  /** The number of iterations done, this one included. */
  int iteration();

  /** What the iteration did. */
  String text();

  /** This iteration's number in a column of the iteration table. */
  double value(String column);

  /** This iteration's row, then details such as what each block was sent and answered. */
  List<Table> tables();
}
