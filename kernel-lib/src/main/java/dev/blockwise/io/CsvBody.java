package dev.blockwise.io;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides which rows below the header are data. A row that could be data, and could be something
 * else, gets a warning with its line and the options that settle it, whichever way it goes.
 */
final class CsvBody {
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)(grand |sub-?)?(totals?|sum|summe|gesamt|итого|всего|разом|усього|tổng):?");
  private static final Pattern DASHES = Pattern.compile("[-–—]*+");

  /** The cells may have been rounded after they were added up. */
  private static final double ROUNDED_SUM = 0.01;

  private final CsvRow header;
  private final int width;
  private final boolean plain;
  private final Consumer<String> warnings;

  /** The rows that are not blank. */
  private final List<CsvRow> filled;

  private final int lastLine;
  private final boolean numbers;
  private final boolean labelled;
  private final boolean doubleSpaced;

  private CsvBody(CsvRow header, List<CsvRow> below, boolean plain, Consumer<String> warnings) {
    this.header = header;
    this.plain = plain;
    this.warnings = warnings;
    width = header.reach();
    filled = below.stream().filter(row -> row.reach() > 0).toList();
    lastLine = filled.isEmpty() ? 0 : filled.get(filled.size() - 1).line();
    numbers = filled.stream().anyMatch(row -> row.numbers() > 0);
    labelled =
        filled.stream()
            .map(row -> row.cell(0))
            .allMatch(cell -> !cell.isEmpty() && !Numeral.of(cell).isNumber());
    doubleSpaced =
        filled.size() > 2
            && IntStream.range(0, filled.size())
                .allMatch(k -> filled.get(k).line() == header.line() + 2 * (k + 1));
  }

  /**
   * The rows of data.
   *
   * @param plain whether the file {@link CsvForm#isPlain}, so that a doubtful row is likelier data
   */
  static List<CsvRow> of(
      CsvRow header,
      List<CsvRow> below,
      boolean plain,
      boolean keepAll,
      Consumer<String> warnings) {
    var body = new CsvBody(header, below, plain, warnings);
    List<CsvRow> data = new ArrayList<>();
    for (CsvRow row : below) {
      if (!body.isNoRow(row) && (keepAll || body.isData(row, data))) {
        body.requireWidth(row);
        data.add(row);
      }
    }
    return data;
  }

  static boolean isDashes(String cell) {
    return DASHES.matcher(cell).matches();
  }

  static boolean isTotal(String cell) {
    return TOTAL.matcher(cell).matches();
  }

  /** A blank line or a comment that has not the cells to be a row of the table. */
  private boolean isNoRow(CsvRow row) {
    boolean misfit = row.cells().size() < width || row.reach() > width;
    return misfit && (row.reach() == 0 || (row.isComment() && (row.reach() == 1 || isProse(row))));
  }

  private static boolean isProse(CsvRow comment) {
    return comment.cell(0).startsWith("# ") || comment.numbers() == 0;
  }

  private boolean isData(CsvRow row, List<CsvRow> above) {
    if (row.reach() == 0) {
      return isGap(row);
    }
    if (width > 1 && row.cells().stream().allMatch(CsvBody::isDashes)) {
      boolean rule = row.cells().stream().allMatch(cell -> cell.length() > 1);
      boolean keep = plain || (row.cell(0).isEmpty() && !above.isEmpty());
      return (plain || !rule) && decide(row, keep, "has only dashes");
    }
    if (width > 1 && row.cells().equals(header.cells())) {
      return decide(row, plain && !numbers, "repeats the header");
    }
    if (row.cell(0).startsWith("# ") && !plain) {
      return decide(row, !numbers || row.numbers() > 0, "begins like a comment");
    }
    if (isTotal(row.cell(0)) && row.numbers() > 0) {
      boolean closing = row.line() == lastLine && above.size() > 1 && addsUp(row, above);
      return decide(row, plain || !closing, "looks like a total");
    }
    return true;
  }

  /** Whether an empty row stands for missing values. Most only set other rows apart. */
  private boolean isGap(CsvRow row) {
    if (row.line() < lastLine) {
      return decide(row, plain || (width == 1 && !doubleSpaced), "is empty");
    }
    // Editors end a column with blank lines, and spreadsheets end labelled rows with empty ones.
    return plain && decide(row, filled.isEmpty() || (width > 1 && !labelled), "is empty");
  }

  private boolean decide(CsvRow row, boolean keep, String reason) {
    warnings.accept(
        keep
            ? row.remark(
                "this row %s, and is kept as data. Add Csv.skipLines(%s) to leave it out, or"
                    + " Csv.keepRows() if it belongs.",
                reason, row.line())
            : row.remark(
                "this row %s, and is left out. Add Csv.keepRows() if it is data, or"
                    + " Csv.skipLines(%s) if it is not.",
                reason, row.line()));
    return keep;
  }

  private static boolean addsUp(CsvRow total, List<CsvRow> above) {
    return IntStream.range(1, total.reach())
        .filter(c -> Numeral.of(total.cell(c)).isNumber())
        .allMatch(
            c -> Stream.of(Numeral.Mark.values()).anyMatch(mark -> isSum(total, above, c, mark)));
  }

  private static boolean isSum(CsvRow total, List<CsvRow> rows, int column, Numeral.Mark mark) {
    double sum =
        rows.stream()
            .mapToDouble(row -> Numeral.of(row.cell(column)).value(mark))
            .filter(Double::isFinite)
            .sum();
    return Math.abs(sum - Numeral.of(total.cell(column)).value(mark))
        <= ROUNDED_SUM * Math.abs(sum);
  }

  private void requireWidth(CsvRow row) {
    if (row.reach() > width) {
      throw row.error(
          "there are %s cells, but the header names %s columns. Name every column, and put quotes"
              + " round a cell that contains the separator; or add Csv.skipLines(%s) if this is a note.",
          row.reach(), width, row.line());
    }
    if (row.cells().size() < width) {
      throw row.error(
          "the row that begins \"%s\" has %s of the %s cells that the header names. Give it a"
              + " separator for each empty cell, or add Csv.skipLines(%s) if it is a note.",
          row.cell(0), row.cells().size(), width, row.line());
    }
  }
}
