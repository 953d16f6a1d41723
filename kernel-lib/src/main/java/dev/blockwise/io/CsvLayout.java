package dev.blockwise.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Works out what separates the cells of a file, and where its header is. */
final class CsvLayout {
  /** No text has this character, so it leaves each line one cell. */
  static final char ONE_COLUMN = 0;

  /** The comma is last because it is the likeliest to be there for another reason. */
  private static final char[] SEPARATORS = {'\t', ';', '|', ','};

  private static final Pattern SPACED_NUMBERS =
      Pattern.compile("(?:^| )-?\\d[\\d.,]{0,30} +-?\\d[\\d.,]{0,30}(?: |$)");
  private static final Pattern TIGHT_COMMA = Pattern.compile(",(?! \\S)");
  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");
  private static final int LONGEST_PERIOD = 10;
  private static final int SAMPLE = 200;

  private CsvLayout() {}

  /** The separator that cuts the most rows into equally many cells. */
  static char separator(String file, String text, int firstLine) {
    char best = ONE_COLUMN;
    int bestScore = 0;
    IllegalArgumentException failure = null;
    for (char separator : SEPARATORS) {
      try {
        int score =
            score(new CsvScanner(file, text, separator).sample(firstLine, SAMPLE), separator);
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

  /**
   * Whether the commas of a file are those of prose, as in "Kyiv, north": a name stands alone
   * straight above words in which a space follows every comma.
   */
  static boolean isProse(String file, String text, int firstLine) {
    List<CsvRow> cut = new CsvScanner(file, text, ',').sample(firstLine, SAMPLE);
    CsvRow first = cut.get(0);
    return first.cells().size() == 1
        && !first.isComment()
        && cut.size() > 1
        && cut.get(1).line() == first.line() + 1
        && cut.stream().allMatch(row -> row.numbers() == 0)
        && !TIGHT_COMMA.matcher(text).find();
  }

  static boolean hasSpacedNumbers(String cell) {
    return SPACED_NUMBERS.matcher(cell).find();
  }

  /** Refuses a file of one column that is really a table lined up with spaces. */
  static void requireNotSpaced(List<CsvRow> rows) {
    CsvRow last = rows.get(rows.size() - 1);
    boolean spaced =
        rows.stream().limit(SAMPLE).allMatch(row -> row.cell(0).contains(" "))
            && hasSpacedNumbers(last.cell(0))
            && last.numbers() == 0;
    if (spaced) {
      throw last.error(
          "only spaces separate the cells of \"%s\". Save the file with commas, or add"
              + " Csv.separator(' ') if there is exactly one between cells.",
          last.cell(0));
    }
  }

  /** The first row that is as wide as the data and is not a title. A plain file has no comments. */
  static CsvRow header(List<CsvRow> all, boolean plain, Consumer<String> warnings) {
    List<CsvRow> sample = all.subList(0, Math.min(SAMPLE, all.size()));
    List<CsvRow> rows = plain ? sample : withoutComments(sample);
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
          (reach == 1 && upper.cells().size() == 1)
              || upper.isComment()
              || lower.line() > upper.line() + 1
              || upper.reach() > lower.reach();
      if (!title || lower.filled() < filled) {
        throw lower.error(
            "this line and line %s both look like the header. Add Csv.headerLine(%s) if this one"
                + " names the columns, or Csv.skipLines(%s) if it holds units.",
            upper.line(), lower.line(), lower.line());
      }
      at++;
    }
    CsvRow header = rows.get(at);
    if (header.numbers() == header.filled() && header.filled() >= reach) {
      throw header.error(
          "the table begins with numbers. Give the column names with Csv.header(\"x\", ...), or add"
              + " Csv.headerLine(%s) if these are the names.",
          header.line());
    }
    warnOfDoubts(rows, at, warnings);
    return header;
  }

  /** Keeps only the last line of an opening comment, which may name the columns as NumPy's does. */
  private static List<CsvRow> withoutComments(List<CsvRow> rows) {
    Predicate<CsvRow> comment = row -> row.cell(0).startsWith("# ");
    int opening = (int) rows.stream().takeWhile(comment).count();
    List<CsvRow> kept = new ArrayList<>(rows.subList(Math.max(0, opening - 1), opening));
    rows.stream().filter(comment.negate()).forEach(kept::add);
    return opening == rows.size() || kept.size() < 2 ? rows : kept;
  }

  private static void warnOfDoubts(List<CsvRow> rows, int at, Consumer<String> warnings) {
    CsvRow header = rows.get(at);
    boolean onlyWords = rows.stream().allMatch(row -> row.numbers() == 0);
    for (CsvRow row : rows.subList(0, at)) {
      boolean likeData = onlyWords || row.numbers() > 0 || row.filled() >= header.filled();
      if (likeData && !(row.isComment() && row.numbers() == 0)) {
        warnings.accept(
            row.remark(
                "this line is left out as a title, and line %s names the columns. Add"
                    + " Csv.headerLine with the right one of the two.",
                header.line()));
      }
    }
    if (header.numbers() > 0 && !countsPeriods(header)) {
      warnings.accept(
          header.remark(
              "this line has numbers in it, but is taken for the header. If it is data, name the"
                  + " columns with Csv.header(\"x\", ...); if not, add Csv.headerLine(%s).",
              header.line()));
    } else if (header.cell(0).startsWith("# ")) {
      warnings.accept(
          header.remark(
              "this line begins like a comment, but is taken for the header. Add Csv.skipLines(%s)"
                  + " to leave it out, or Csv.headerLine(%s) if it names the columns.",
              header.line(), header.line()));
    }
  }

  /** Whether the numbers in a row are years in equal steps, which no one would take for data. */
  private static boolean countsPeriods(CsvRow row) {
    int[] years =
        row.cells().stream().filter(YEAR.asMatchPredicate()).mapToInt(Integer::parseInt).toArray();
    return years.length == row.numbers()
        && years.length > 1
        && years[1] > years[0]
        && years[1] - years[0] <= LONGEST_PERIOD
        && IntStream.range(1, years.length)
            .allMatch(k -> years[k] - years[k - 1] == years[1] - years[0]);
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
        any |= !CsvColumn.isMissing(row.cell(c)) && !CsvBody.isDashes(row.cell(c));
      }
    }
    long withNumbers = below.stream().filter(other -> other.numbers() > 0).count();
    return any && row.numbers() == 0 && 2 * withNumbers > below.size();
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
