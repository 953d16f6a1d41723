package dev.blockwise.solve.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A table that grows by rows, held as plain arrays because iterations must not wait for tablesaw. A
 * full log drops every second row and from then on keeps half as many; the last row always stays.
 */
public final class Log {
  /** Sixteen million cells, or a sixteenth of the heap if that is less. */
  private static final long MOST_CELLS =
      Math.min(16_000_000, Runtime.getRuntime().maxMemory() / (16 * Double.BYTES));

  private enum Kind {
    NUMBER,
    COUNT,
    TEXT
  }

  private static final class Series {
    final String name;
    final Kind kind;
    double[] values;
    double pending = Double.NaN;
    double last = Double.NaN;

    Series(String name, Kind kind, int capacity) {
      this.name = name;
      this.kind = kind;
      values = new double[capacity];
      Arrays.fill(values, Double.NaN);
    }
  }

  private final String name;
  private final long mostCells;
  private final List<Series> columns = new ArrayList<>();
  private final Map<String, Series> byName = new HashMap<>();
  private final List<String> texts = new ArrayList<>();
  private final Map<String, Integer> textCodes = new HashMap<>();
  private int capacity = 16;
  private int stored;
  private long rows;
  private long stride = 1;

  public Log(String name) {
    this(name, MOST_CELLS);
  }

  Log(String name, long mostCells) {
    this.name = name;
    this.mostCells = mostCells;
  }

  /**
   * Sets a cell of the open row. Columns appear in the order of first use; unset cells are missing.
   */
  public Log number(String column, double value) {
    return set(column, Kind.NUMBER, value);
  }

  public Log count(String column, long value) {
    return set(column, Kind.COUNT, (double) value);
  }

  /** A word from a small set, such as the kind of a step. */
  public Log text(String column, String value) {
    Integer code = textCodes.get(value);
    if (code == null) {
      code = texts.size();
      textCodes.put(value, code);
      texts.add(value);
    }
    return set(column, Kind.TEXT, code);
  }

  private Log set(String column, Kind kind, double value) {
    Series series = byName.get(column);
    if (series == null) {
      if (columns.stream().anyMatch(known -> known.name.equalsIgnoreCase(column))) {
        throw new IllegalArgumentException(
            "Column \"" + column + "\" differs from another only in case. Rename it.");
      }
      series = new Series(column, kind, capacity);
      byName.put(column, series);
      columns.add(series);
    }
    series.pending = value;
    return this;
  }

  /** Closes the open row. */
  public void endRow() {
    if (stored == capacity) {
      makeRoom();
    }
    boolean kept = rows++ % stride == 0;
    for (Series series : columns) {
      series.values[stored] = series.pending;
      series.last = series.pending;
      series.pending = Double.NaN;
    }
    stored += kept ? 1 : 0;
  }

  void discardRow() {
    columns.forEach(series -> series.pending = Double.NaN);
  }

  /** Makes new arrays either way, since snapshots still read the old ones. */
  private void makeRoom() {
    boolean full = 2L * capacity * columns.size() > mostCells;
    int grown = full ? capacity : 2 * capacity;
    int every = full ? 2 : 1;
    stored /= every;
    for (Series series : columns) {
      double[] values = new double[grown];
      for (int row = 0; row < stored; row++) {
        values[row] = series.values[every * row];
      }
      series.values = values;
    }
    capacity = grown;
    stride *= every;
  }

  /** One row in this many is kept. */
  long stride() {
    return stride;
  }

  /** The closed rows as they are now; each call of the supplier builds a new table. */
  public Supplier<Table> snapshot() {
    return view(rows > 0 && (rows - 1) % stride == 0 ? stored - 1 : stored);
  }

  /** The last closed row alone. */
  Supplier<Table> lastRow() {
    return view(0);
  }

  /** This many stored rows, then the last row. */
  private Supplier<Table> view(int leading) {
    int size = rows == 0 ? 0 : leading + 1;
    List<String> words = List.copyOf(texts);
    String title = name;
    List<Supplier<Column<?>>> parts = new ArrayList<>();
    for (Series series : columns) {
      double[] values = series.values;
      double last = series.last;
      parts.add(
          () -> {
            double[] cells = Arrays.copyOf(values, size);
            Arrays.fill(cells, Math.max(0, size - 1), size, last);
            return column(series, cells, words);
          });
    }
    return () -> Table.create(title, parts.stream().map(Supplier::get));
  }

  private static Column<?> column(Series series, double[] cells, List<String> words) {
    if (series.kind == Kind.TEXT) {
      return StringColumn.create(
          series.name,
          Arrays.stream(cells).mapToObj(code -> Double.isNaN(code) ? "" : words.get((int) code)));
    }
    if (series.kind == Kind.NUMBER
        || Arrays.stream(cells).anyMatch(count -> count > Integer.MAX_VALUE)) {
      return DoubleColumn.create(series.name, cells);
    }
    IntColumn counts =
        IntColumn.create(
            series.name, Arrays.stream(cells).mapToInt(count -> (int) count).toArray());
    IntStream.range(0, cells.length)
        .filter(row -> Double.isNaN(cells[row]))
        .forEach(counts::setMissing);
    return counts;
  }
}
