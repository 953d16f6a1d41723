package dev.blockwise.plot.internal;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The visible part of a table or a matrix, as text. A long or wide one keeps its head and tail.
 *
 * @param rows the header, then the body
 * @param numeric for each column, whether it is set flush right
 * @param size the full size if something was cut, or else empty
 */
public record TextGrid(String title, List<List<String>> rows, List<Boolean> numeric, String size) {
  private static final int MOST_ROWS = 60;
  private static final int END_ROWS = 10;
  private static final int MOST_COLUMNS = 30;
  private static final int END_COLUMNS = 8;
  private static final int MOST_ENTRIES = 100;
  private static final int LONGEST_ENTRY = 1000;
  private static final int DEEPEST_ARRAY = 4;
  private static final int GAP = -1;
  private static final String DOTS = "...";

  /** The entries of a matrix. */
  @FunctionalInterface
  public interface Entries {
    @Nullable Object at(int row, int column);
  }

  public static TextGrid of(Table table) {
    int[] columns = visible(table.columnCount(), MOST_COLUMNS, END_COLUMNS);
    List<List<String>> rows = new ArrayList<>();
    rows.add(line(columns, j -> table.column(j).name()));
    for (int i : visible(table.rowCount(), MOST_ROWS, END_ROWS)) {
      rows.add(line(columns, j -> i == GAP ? DOTS : cell(table.column(j), i)));
    }
    List<Boolean> numeric =
        Arrays.stream(columns)
            .mapToObj(j -> j == GAP || table.column(j) instanceof NumericColumn)
            .toList();
    String title = Objects.requireNonNullElse(table.name(), "");
    return new TextGrid(title, rows, numeric, size(table.rowCount(), table.columnCount()));
  }

  private static String cell(Column<?> column, int row) {
    return row >= column.size() || column.isMissing(row) ? "" : entry(column.get(row));
  }

  /** A matrix, with the indices of its rows and columns. */
  public static TextGrid of(int height, int width, Entries entries) {
    int[] columns =
        IntStream.concat(
                IntStream.of(width), Arrays.stream(visible(width, MOST_COLUMNS, END_COLUMNS)))
            .toArray();
    // The index past the last column stands for the row numbers, which come first.
    List<List<String>> rows = new ArrayList<>();
    rows.add(line(columns, j -> j == width ? "" : "[" + j + "]"));
    for (int i : visible(height, MOST_ROWS, END_ROWS)) {
      rows.add(
          line(
              columns,
              j -> i == GAP ? DOTS : j == width ? "[" + i + "]" : entry(entries.at(i, j))));
    }
    return new TextGrid("", rows, Collections.nCopies(columns.length, true), size(height, width));
  }

  private static int[] visible(int count, int most, int atEachEnd) {
    if (count <= most) {
      return IntStream.range(0, count).toArray();
    }
    return IntStream.rangeClosed(0, 2 * atEachEnd)
        .map(k -> k < atEachEnd ? k : k == atEachEnd ? GAP : count - 1 - 2 * atEachEnd + k)
        .toArray();
  }

  private static List<String> line(int[] columns, IntFunction<String> text) {
    return Arrays.stream(columns).mapToObj(j -> j == GAP ? DOTS : text.apply(j)).toList();
  }

  private static String size(int height, int width) {
    boolean evident = height > 0 && height <= MOST_ROWS && width <= MOST_COLUMNS;
    return evident ? "" : Numbers.count(height, "row") + ", " + Numbers.count(width, "column");
  }

  /** One value as text: a number to seven digits, an array in brackets. */
  public static String entry(@Nullable Object value) {
    return entry(value, DEEPEST_ARRAY);
  }

  private static String entry(@Nullable Object value, int depth) {
    if (value instanceof Double || value instanceof Float) {
      return Numbers.format(((Number) value).doubleValue());
    }
    if (value == null || !value.getClass().isArray()) {
      String text = String.valueOf(value);
      return text.length() > LONGEST_ENTRY ? text.substring(0, LONGEST_ENTRY) + DOTS : text;
    }
    int length = Array.getLength(value);
    int[] shown = visible(length, MOST_ENTRIES, END_ROWS);
    String entries =
        depth == 0
            ? DOTS
            : String.join(", ", line(shown, k -> entry(Array.get(value, k), depth - 1)));
    return "[" + entries + "]" + (length > MOST_ENTRIES ? " (" + length + " values)" : "");
  }

  /** The grid in aligned columns of plain text. */
  public String text() {
    int[] widths = new int[numeric.size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, j -> Math.max(widths[j], row.get(j).length()));
    }
    List<String> lines = new ArrayList<>(List.of(title));
    for (List<String> row : rows) {
      var line = new StringBuilder();
      for (int j = 0; j < widths.length; j++) {
        String padding = " ".repeat(widths[j] - row.get(j).length());
        line.append(numeric.get(j) ? padding + row.get(j) : row.get(j) + padding).append("  ");
      }
      lines.add(line.toString().stripTrailing());
    }
    lines.add(size);
    lines.removeIf(String::isEmpty);
    return String.join("\n", lines);
  }
}
