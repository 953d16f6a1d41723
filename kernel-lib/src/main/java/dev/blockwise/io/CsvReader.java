package dev.blockwise.io;

import dev.blockwise.io.Numeral.Mark;
import dev.blockwise.io.internal.TextFile;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/** The steps from a file to a table: text, separator, rows, header, columns, decimal mark. */
final class CsvReader {
  private static final long MOST_CELLS = 10_000_000;
  private static final int BYTES_A_CELL = 100;
  private static final int BYTES_A_ROW = 80;
  private static final String NAME_THE_ENCODING =
      "Save it as \"CSV UTF-8\", or name its encoding, as in Csv.read(file,"
          + " Csv.encoding(\"windows-1252\")).";

  /** Excel's way to name the separator, on the first line. */
  private static final Pattern DECLARATION = Pattern.compile("(?i)\"?sep=([^\"\\n])\"?[,;\\t]*\\n");

  private CsvReader() {}

  static Table read(TextFile file, CsvSettings settings) {
    String name = file.name();
    // macOS may spell an accented letter as two characters, which would match no name in a model.
    String text =
        Normalizer.normalize(file.text(settings.codePage, NAME_THE_ENCODING), Normalizer.Form.NFC);
    Matcher declaration = DECLARATION.matcher(text);
    boolean declared = declaration.lookingAt();
    int firstLine = Objects.requireNonNullElse(settings.headerLine, declared ? 2 : 1);
    char separator =
        settings.separator != null
            ? settings.separator
            : declared
                ? declaration.group(1).charAt(0)
                : CsvLayout.separator(name, text, firstLine);
    long lines = text.chars().filter(c -> c == '\n').count();
    long cells = lines + text.chars().filter(c -> c == separator).count();
    requireRoom(name, cells, BYTES_A_ROW * lines + 2L * text.length());

    List<CsvRow> rows = new CsvScanner(name, text, separator).rows(firstLine, Integer.MAX_VALUE);
    if (rows.isEmpty()) {
      throw new IllegalArgumentException(
          "%s is empty from line %s on. It needs a line of column names, then rows of values."
              .formatted(name, firstLine));
    }
    if (separator == CsvLayout.ONE_COLUMN) {
      CsvLayout.requireNotSpaced(rows);
    }
    int headerAt = settings.headerLine != null ? 0 : CsvLayout.header(rows);
    CsvRow header = rows.get(headerAt);
    List<CsvColumn> columns =
        columns(header, body(header, rows.subList(headerAt + 1, rows.size())), settings);
    Mark likely = likelyMark(columns, separator);
    Table table = Table.create(name);
    columns.forEach(column -> table.addColumns(column.build(settings.decimalMark, likely)));
    return table;
  }

  private static void requireRoom(String file, long cells, long otherBytes) {
    if (cells > MOST_CELLS) {
      throw new IllegalArgumentException(
          file + " has more than the limit of 10 million cells. Use a smaller file.");
    }
    TextFile.requireMemory(file, BYTES_A_CELL * cells + otherBytes);
  }

  /**
   * The rows of data, without comments, rules of dashes, repeats of the header and a closing row of
   * totals.
   */
  private static List<CsvRow> body(CsvRow header, List<CsvRow> below) {
    int width = header.reach();
    List<CsvRow> body = new ArrayList<>();
    for (CsvRow row : below) {
      boolean comment = width > 1 && row.cells().size() == 1 && row.cell(0).startsWith("#");
      boolean dashes =
          row.cell(0).startsWith("-")
              && row.cells().stream().allMatch(cell -> cell.chars().allMatch(c -> c == '-'));
      if (comment || (dashes && width > 1) || (width > 1 && row.cells().equals(header.cells()))) {
        continue;
      }
      if (row.reach() > width) {
        throw row.error(
            "there are %s cells, but the header on line %s names %s columns. Name every column,"
                + " and put quotes round a cell that contains the separator.",
            row.reach(), header.line(), width);
      }
      if (row.cells().size() < width) {
        throw row.error(
            "the row that begins \"%s\" has %s of the %s cells that the header on line %s names."
                + " Give it a separator for each empty cell, or delete it if it is a note.",
            row.cell(0), row.cells().size(), width, header.line());
      }
      body.add(row);
    }
    return CsvLayout.endsInTotals(body) ? body.subList(0, body.size() - 1) : body;
  }

  private static List<CsvColumn> columns(CsvRow header, List<CsvRow> body, CsvSettings settings) {
    List<CsvColumn> columns = new ArrayList<>();
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Set<String> unknown = new HashSet<>(settings.textColumns);
    for (int c = 0, width = header.reach(); c < width; c++) {
      int index = c;
      String name = CsvWriter.unguarded(header.cell(c)).replaceAll("[\\h\\v]+", " ");
      if (name.isEmpty() && body.stream().allMatch(row -> row.cell(index).isEmpty())) {
        continue;
      }
      name = name.isEmpty() ? "column " + (c + 1) : name;
      if (!names.add(name)) {
        throw header.error(
            "two columns are named \"%s\" (case does not count). Rename one of them.", name);
      }
      columns.add(new CsvColumn(name, c, body, unknown.remove(name.toLowerCase(Locale.ROOT))));
    }
    if (!unknown.isEmpty()) {
      throw header.error(
          "there is no column \"%s\" to read as text. Choose from %s.",
          unknown.iterator().next(), names);
    }
    return columns;
  }

  /** The decimal mark for columns that do not show their own; null if the file leaves it open. */
  private static @Nullable Mark likelyMark(List<CsvColumn> columns, char separator) {
    Set<Mark> shown = EnumSet.noneOf(Mark.class);
    columns.forEach(column -> shown.addAll(column.marks()));
    if (!shown.isEmpty()) {
      return shown.size() == 1 ? shown.iterator().next() : null;
    }
    // Commas go with decimal points and semicolons with decimal commas, unless a number disagrees.
    Mark usual = separator == ';' ? Mark.COMMA : Mark.POINT;
    boolean agreed =
        columns.stream().map(CsvColumn::doubtfulSign).allMatch(s -> s == null || s == usual);
    return agreed && separator != '\t' ? usual : null;
  }
}
