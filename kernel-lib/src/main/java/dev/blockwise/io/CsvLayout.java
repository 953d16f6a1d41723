package dev.blockwise.io;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Works out what separates the cells of a file and where its header is; and whether it ends in
 * totals.
 */
final class CsvLayout {
  /** No text has this character, so it leaves each line one cell. */
  static final char ONE_COLUMN = 0;

  /** The comma is last because it is the likeliest to be there for another reason. */
  private static final char[] SEPARATORS = {'\t', ';', '|', ','};

  private static final Pattern SPACED_NUMBERS =
      Pattern.compile("(?:^| )-?\\d[\\d.,]{0,30} +-?\\d[\\d.,]{0,30}(?: |$)");
  private static final Pattern TOTAL =
      Pattern.compile("(?iu)(grand )?(totals?|sum|summe|gesamt|итого|всего|разом|усього|tổng):?");
  private static final int SAMPLE = 200;

  private CsvLayout() {}

  /** The separator that cuts the most rows into equally many cells. */
  static char separator(String file, String text, int firstLine) {
    char best = ONE_COLUMN;
    int bestScore = 0;
    IllegalArgumentException failure = null;
    for (char separator : SEPARATORS) {
      try {
        int score = score(new CsvScanner(file, text, separator).rows(firstLine, SAMPLE), separator);
        if (score > bestScore) {
          best = separator;
          bestScore = score;
        }
      } catch (IllegalArgumentException e) {
        failure = e;
      }
    }
    if (best == ONE_COLUMN && failure != null) {
      throw failure;
    }
    return best;
  }

  private static int score(List<CsvRow> rows, char separator) {
    List<CsvRow> table = rows.stream().dropWhile(row -> row.cells().size() == 1).toList();
    boolean decimals =
        separator == ','
            && table.size() < rows.size()
            && table.stream().allMatch(row -> Numeral.of(String.join(",", row.cells())).isNumber());
    int width = usual(table, row -> row.cells().size());
    if (decimals || width < 2) {
      return 0;
    }
    long regular = table.stream().filter(row -> row.cells().size() == width).count();
    long uncut = table.stream().filter(row -> row.cells().size() == 1).count();
    return (int) Math.max(1, 2 * regular - uncut);
  }

  /** Refuses a file of one column that is really a table lined up with spaces. */
  static void requireNotSpaced(List<CsvRow> rows) {
    CsvRow last = rows.get(rows.size() - 1);
    boolean spaced =
        rows.stream().limit(SAMPLE).allMatch(row -> row.cell(0).contains(" "))
            && SPACED_NUMBERS.matcher(last.cell(0)).find()
            && last.numbers() == 0;
    if (spaced) {
      throw last.error(
          "only spaces separate the cells of \"%s\". Save the file with commas, or add"
              + " Csv.separator(' ') if there is exactly one between cells.",
          last.cell(0));
    }
  }

  /** The index of the header: the first row that is as wide as the data and is not a title. */
  static int header(List<CsvRow> all) {
    List<CsvRow> rows = all.subList(0, Math.min(SAMPLE, all.size()));
    List<CsvRow> data = rows.subList(rows.size() / 2, rows.size());
    int reach = usual(data, CsvRow::reach);
    int filled = usual(data, CsvRow::filled);
    int at = 0;
    while (at < rows.size() - 1
        && (rows.get(at).reach() < reach || 2 * rows.get(at).filled() <= filled)
        && !namesNumbersBelow(rows, at)) {
      at++;
    }
    while (at + 2 < rows.size()
        && isAlsoHeading(rows.get(at + 1), rows.subList(at + 2, rows.size()))) {
      CsvRow upper = rows.get(at);
      CsvRow lower = rows.get(at + 1);
      boolean title =
          reach == 1 || lower.line() > upper.line() + 1 || upper.reach() > lower.reach();
      if (!title || lower.filled() < filled) {
        throw lower.error(
            "this line and line %s both look like the header. Delete one, or add"
                + " Csv.headerLine(%s) if this one names the columns.",
            upper.line(), lower.line());
      }
      at++;
    }
    CsvRow header = rows.get(at);
    if (header.numbers() == header.filled() && header.filled() >= reach) {
      throw header.error(
          "the table begins with numbers. Put a line of column names above them, or add"
              + " Csv.headerLine(%s) if these are the names.",
          header.line());
    }
    return at;
  }

  /** Several names straight above a row with numbers are a header, even if they are too few. */
  private static boolean namesNumbersBelow(List<CsvRow> rows, int at) {
    CsvRow row = rows.get(at);
    return row.filled() > 1 && row.numbers() == 0 && rows.get(at + 1).numbers() > 0;
  }

  /** Whether a row has no number, and has a word above each column of numbers. */
  private static boolean isAlsoHeading(CsvRow row, List<CsvRow> below) {
    CsvRow sample = below.get(below.size() - 1);
    boolean any = false;
    for (int c = 0; c < sample.reach(); c++) {
      if (Numeral.of(sample.cell(c)).isNumber()) {
        any |= !CsvColumn.isMissing(row.cell(c));
      }
    }
    long withNumbers = below.stream().filter(other -> other.numbers() > 0).count();
    return any && row.numbers() == 0 && 2 * withNumbers > below.size();
  }

  /** Whether the last row is called a total, and each of its numbers is the sum of those above. */
  static boolean endsInTotals(List<CsvRow> rows) {
    if (rows.size() < 3) {
      return false;
    }
    CsvRow last = rows.get(rows.size() - 1);
    List<CsvRow> above = rows.subList(0, rows.size() - 1);
    return TOTAL.matcher(last.cell(0)).matches()
        && last.numbers() > 0
        && IntStream.range(1, last.reach())
            .filter(c -> Numeral.of(last.cell(c)).isNumber())
            .allMatch(
                c ->
                    Stream.of(Numeral.Mark.values()).anyMatch(mark -> isSum(last, above, c, mark)));
  }

  private static boolean isSum(CsvRow total, List<CsvRow> rows, int column, Numeral.Mark mark) {
    double sum =
        rows.stream()
            .mapToDouble(row -> Numeral.of(row.cell(column)).value(mark))
            .filter(Double::isFinite)
            .sum();
    // The cells may have been rounded after they were added up.
    return Math.abs(sum - Numeral.of(total.cell(column)).value(mark)) <= 0.01 * Math.abs(sum);
  }

  /** The commonest value, and the largest of those that are equally common. */
  private static int usual(List<CsvRow> rows, ToIntFunction<CsvRow> measure) {
    Map<Integer, Integer> counts = new TreeMap<>();
    rows.forEach(row -> counts.merge(measure.applyAsInt(row), 1, Integer::sum));
    return counts.entrySet().stream()
        .reduce((a, b) -> b.getValue() >= a.getValue() ? b : a)
        .map(Map.Entry::getKey)
        .orElse(0);
  }
}
