package dev.blockwise.io;

import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Turns a table into lines of CSV in which no text can become a formula. */
final class CsvWriter {
  /** Where a cell may begin: a spreadsheet set to semicolons or tabs also splits there. */
  private static final String CELL_START = "(^|[;\\t\\r\\n])";

  private static final String FORMULA = "(?=['\"\\h]*+[=+\\-@＝＋－＠])";
  private static final Pattern UNGUARDED = Pattern.compile(CELL_START + FORMULA);
  private static final Pattern GUARDED = Pattern.compile(CELL_START + "'" + FORMULA);
  private static final Pattern PLAIN_NUMBER = Pattern.compile("-\\d++(\\.\\d++)?([eE]-?\\d++)?");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;|\"\\t\\r\\n]|^[#\\h]|\\h$");

  private CsvWriter() {}

  /** The header and the rows, each with its line end. */
  static Stream<String> lines(Table table) {
    return IntStream.range(-1, table.rowCount()).mapToObj(row -> line(table, row));
  }

  private static String line(Table table, int row) {
    return table.columns().stream()
        .map(column -> row < 0 ? text(column.name()) : cell(column, row))
        .collect(Collectors.joining(",", "", "\n"));
  }

  private static String cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return "";
    }
    if (column instanceof DoubleColumn numbers) {
      double value = numbers.getDouble(row);
      boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
      return whole ? Long.toString((long) value) : Double.toString(value);
    }
    String value = String.valueOf(column.get(row));
    return column instanceof NumericColumn ? value : text(value);
  }

  private static String text(String text) {
    String safe =
        PLAIN_NUMBER.matcher(text).matches() ? text : UNGUARDED.matcher(text).replaceAll("$1'");
    return NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }

  /** A cell without the apostrophes that writing put in. */
  static String unguarded(String cell) {
    return cell.indexOf('\'') < 0 ? cell : GUARDED.matcher(cell).replaceAll("$1");
  }

  static boolean isAscii(Table table) {
    Stream<String> cells =
        table.columns().stream()
            .filter(column -> !(column instanceof NumericColumn))
            .flatMap(column -> IntStream.range(0, column.size()).mapToObj(column::getString));
    return Stream.concat(table.columnNames().stream(), cells)
        .allMatch(text -> text.chars().allMatch(c -> c < 128));
  }
}
