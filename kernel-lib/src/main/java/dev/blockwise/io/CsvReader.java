package dev.blockwise.io;

import dev.blockwise.io.CsvColumn.Kind;
import dev.blockwise.io.Numeral.Mark;
import dev.blockwise.io.internal.Reading;
import dev.blockwise.io.internal.TextFile;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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
    String exact = file.exactText().orElse("");
    // The commas of another file may be decimal marks, which the limit does not count.
    exact = exact.chars().filter(c -> c == ',' || c == '\n').count() > MOST_CELLS ? "" : exact;
    requireRoom(file.name(), exact, ',');
    // Git and Windows may have changed the line ends since the file was written.
    boolean windows = exact.endsWith("\r\n");
    CsvForm form =
        CsvForm.of(file.name(), windows ? exact.replace("\r\n", "\n") : exact).orElse(null);
    List<String> warnings = new ArrayList<>();
    Table table =
        form != null && settings.suitsWrittenFile() && form.isWritten()
            ? readWritten(form, settings, warnings::add)
            : readAny(file, form != null && !windows && form.isPlain(), settings, warnings::add);
    Reading.tell(warnings, settings.warnings);
    return table.setName(file.name());
  }

  private static Table readWritten(CsvForm form, CsvSettings settings, Consumer<String> warnings) {
    List<CsvRow> rows = wanted(form.meanings().stream(), settings);
    CsvRow header = rows.get(0);
    requireNames(header, header.cells(), settings);
    Table table = Table.create();
    for (int c = 0; c < header.cells().size(); c++) {
      String name = header.cell(c);
      Kind kind = kind(name, settings, form.isText(c) ? Kind.TEXT : Kind.OPEN);
      var column = new CsvColumn(name, c, rows.subList(1, rows.size()), kind, warnings);
      table.addColumns(column.build(Mark.POINT, Mark.POINT, UnaryOperator.identity()));
    }
    return table;
  }

  private static Table readAny(
      TextFile file, boolean plain, CsvSettings settings, Consumer<String> warnings) {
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
                : likelySeparator(name, text, firstLine, warnings);
    requireRoom(name, text, separator);

    List<CsvRow> rows = wanted(new CsvScanner(name, text, separator).rows(firstLine), settings);
    List<CsvRow> filled = rows.stream().filter(row -> row.reach() > 0).toList();
    if (filled.isEmpty()) {
      throw new IllegalArgumentException(
          "%s is empty from line %s on. It needs a line of column names, then rows of values."
              .formatted(name, firstLine));
    }
    if (separator == CsvLayout.ONE_COLUMN) {
      CsvLayout.requireNotSpaced(filled);
    }
    boolean named = !settings.header.isEmpty();
    CsvRow header =
        named
            ? new CsvRow(name, firstLine, settings.header)
            : settings.headerLine != null
                ? filled.get(0)
                : CsvLayout.header(filled, plain, warnings);
    // Given names replace those on a given header line.
    int lastAbove = named && settings.headerLine == null ? 0 : header.line();
    List<CsvRow> below = rows.stream().filter(row -> row.line() > lastAbove).toList();
    List<CsvRow> body =
        CsvBody.of(header, below, plain && header.line() == 1, settings.keepRows, warnings);
    List<CsvColumn> columns = columns(header, body, settings, warnings);
    Mark likely = likelyMark(columns, separator);
    Table table = Table.create();
    for (CsvColumn column : columns) {
      table.addColumns(column.build(settings.decimalMark, likely, CsvWriter::unguarded));
    }
    return table;
  }

  private static char likelySeparator(
      String file, String text, int firstLine, Consumer<String> warnings) {
    char separator = CsvLayout.separator(file, text, firstLine);
    if (separator != ',' || !CsvLayout.isProse(file, text, firstLine)) {
      return separator;
    }
    warnings.accept(
        new CsvRow(file, firstLine, List.of())
            .remark(
                "one name stands above rows with commas, so the file is read as one column. Add"
                    + " Csv.separator(',') if it is a title, or Csv.separator(';') if not."));
    return CsvLayout.ONE_COLUMN;
  }

  private static List<CsvRow> wanted(Stream<CsvRow> rows, CsvSettings settings) {
    return rows.filter(row -> !settings.skippedLines.contains(row.line())).toList();
  }

  private static void requireRoom(String file, String text, char separator) {
    long lines = text.chars().filter(c -> c == '\n').count();
    long cells = lines + text.chars().filter(c -> c == separator).count();
    if (cells > MOST_CELLS) {
      throw new IllegalArgumentException(
          file + " has more than the limit of 10 million cells. Use a smaller file.");
    }
    TextFile.requireMemory(file, BYTES_A_CELL * cells + BYTES_A_ROW * lines + 2L * text.length());
  }

  private static List<CsvColumn> columns(
      CsvRow header, List<CsvRow> body, CsvSettings settings, Consumer<String> warnings) {
    Map<Integer, String> names = new LinkedHashMap<>();
    for (int c = 0, width = header.reach(); c < width; c++) {
      int index = c;
      String name = CsvWriter.unguarded(header.cell(c)).replaceAll("[\\h\\v]+", " ");
      if (!name.isEmpty() || body.stream().anyMatch(row -> !row.cell(index).isEmpty())) {
        names.put(c, name.isEmpty() ? "column " + (c + 1) : name);
      }
    }
    requireNames(header, names.values(), settings);
    List<CsvColumn> columns = new ArrayList<>();
    names.forEach(
        (c, name) ->
            columns.add(new CsvColumn(name, c, body, kind(name, settings, Kind.OPEN), warnings)));
    return columns;
  }

  private static Kind kind(String name, CsvSettings settings, Kind otherwise) {
    String key = name.toLowerCase(Locale.ROOT);
    return settings.textColumns.contains(key)
        ? Kind.TEXT
        : settings.numberColumns.contains(key) ? Kind.NUMBERS : otherwise;
  }

  /** The names must differ, and include all that the options mention. */
  private static void requireNames(CsvRow header, Collection<String> given, CsvSettings settings) {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Set<String> unknown = new LinkedHashSet<>(settings.textColumns);
    unknown.addAll(settings.numberColumns);
    for (String name : given) {
      if (!names.add(name)) {
        throw header.error(
            "two columns are named \"%s\" (case does not count). Rename one of them.", name);
      }
      unknown.remove(name.toLowerCase(Locale.ROOT));
    }
    if (!unknown.isEmpty()) {
      throw header.error(
          "there is no column \"%s\" to read as text or numbers. Choose from %s.",
          unknown.iterator().next(), names);
    }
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
