package dev.blockwise.teach;

import dev.blockwise.plot.internal.Numbers;
import dev.blockwise.plot.internal.Page;
import dev.blockwise.plot.internal.Showable;
import dev.blockwise.plot.internal.TextGrid;
import java.util.Arrays;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.selection.Selection;

/**
 * A paper's numbers beside computed ones, with those that differ marked.
 *
 * <pre>{@code
 * Published.compare(table, "printed", "computed", 0.01)
 * }</pre>
 *
 * <p>The table's other columns, such as the step or the size of the problem, are kept.
 */
public final class Published implements Showable {
  private final Table rows;
  private final double[] differences;
  private final double tolerance;
  private final String mark;

  private Published(Table rows, double[] differences, double tolerance, String mark) {
    this.rows = rows;
    this.differences = differences;
    this.tolerance = tolerance;
    this.mark = mark;
  }

  /**
   * Compares two columns. A row in which either is missing is "not compared".
   *
   * @param tolerance the largest difference that the paper's rounding explains
   */
  public static Published compare(Table rows, String printed, String computed, double tolerance) {
    if (!(tolerance >= 0)) {
      throw new IllegalArgumentException("The tolerance is " + tolerance + ". Give 0 or more.");
    }
    if (rows.containsColumn("difference") || rows.containsColumn("verdict")) {
      throw new IllegalArgumentException(
          "The comparison adds the columns \"difference\" and \"verdict\". Rename the table's own.");
    }
    double[] theirs = numbers(rows, printed);
    double[] ours = numbers(rows, computed);
    double[] differences = new double[ours.length];
    Arrays.setAll(differences, i -> theirs[i] == ours[i] ? 0 : theirs[i] - ours[i]);
    return new Published(rows.copy(), differences, tolerance, "MISPRINT");
  }

  private static double[] numbers(Table rows, String name) {
    if (!rows.containsColumn(name) || !(rows.column(name) instanceof NumericColumn<?> column)) {
      throw new IllegalArgumentException(
          "The table has no column of numbers named \"%s\". It has %s."
              .formatted(name, rows.columnNames()));
    }
    return IntStream.range(0, column.size())
        .mapToDouble(i -> column.isMissing(i) ? Double.NaN : column.getDouble(i))
        .toArray();
  }

  /** The same comparison with another word than "MISPRINT", for differences with another cause. */
  public Published marking(String word) {
    return new Published(rows, differences, tolerance, word);
  }

  /** Every row, with its {@code difference} (printed minus computed) and {@code verdict}. */
  public Table table() {
    return rows.copy()
        .addColumns(
            DoubleColumn.create("difference", differences.clone()),
            StringColumn.create("verdict", Arrays.stream(differences).mapToObj(this::verdict)));
  }

  /** The rows of {@link #table} that differ by more than the tolerance. */
  public Table marked() {
    int[] marked =
        IntStream.range(0, differences.length).filter(i -> differs(differences[i])).toArray();
    return table().where(Selection.with(marked));
  }

  private boolean differs(double difference) {
    // A difference of exactly the tolerance, in decimals, is a little more or less in binary.
    return Math.abs(difference) > tolerance * (1 + 1e-9);
  }

  private String verdict(double difference) {
    if (Double.isNaN(difference)) {
      return "not compared";
    }
    return differs(difference) ? mark : "agrees";
  }

  private String summary() {
    long compared = Arrays.stream(differences).filter(d -> !Double.isNaN(d)).count();
    long marked = Arrays.stream(differences).filter(this::differs).count();
    return "Printed values within %s of the computed ones: %s of %s.%s"
        .formatted(
            Numbers.format(tolerance),
            compared - marked,
            compared,
            marked == 0 ? "" : " Marked " + mark + ": " + marked + ".");
  }

  @Override
  public Page page() {
    return new Page().table(table()).text(summary());
  }

  @Override
  public String toString() {
    return TextGrid.of(table()).text() + "\n" + summary();
  }
}
