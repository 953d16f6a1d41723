package dev.blockwise.io;

import dev.blockwise.io.Numeral.Mark;
import dev.blockwise.plot.internal.Numbers;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;

/** One column of a file: whether it holds numbers, and what they show of the decimal mark. */
final class CsvColumn {
  private static final Set<String> MISSING =
      Set.of("", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none");

  /** A code such as 007 would lose its zeros as a number. */
  private static final Pattern CODE = Pattern.compile("0\\d+");

  private static final Pattern SPOILT_NUMBER = Pattern.compile("^#|\\d");

  private final String name;
  private final int index;
  private final List<CsvRow> rows;
  private final Map<Mark, CsvRow> witnesses = new EnumMap<>(Mark.class);
  private @Nullable CsvRow ambiguous;
  private final boolean numeric;

  CsvColumn(String name, int index, List<CsvRow> rows, boolean keptAsText) {
    this.name = name;
    this.index = index;
    this.rows = rows;
    numeric = !keptAsText && survey();
  }

  static boolean isMissing(String cell) {
    return cell.length() < 5 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether all cells are numbers or missing. A spoilt number among good ones is an error. */
  private boolean survey() {
    int numbers = 0;
    int words = 0;
    boolean codes = false;
    CsvRow spoilt = null;
    for (CsvRow row : rows) {
      String cell = row.cell(index);
      Numeral numeral = Numeral.of(cell);
      if (numeral.isNumber()) {
        numbers++;
        codes |= cell.charAt(0) == '0' && CODE.matcher(cell).matches();
        Mark mark = numeral.demands();
        if (mark != null) {
          witnesses.putIfAbsent(mark, row);
        } else if (ambiguous == null && numeral.isAmbiguous()) {
          ambiguous = row;
        }
      } else if (!isMissing(cell)) {
        words++;
        spoilt = spoilt == null && SPOILT_NUMBER.matcher(cell).find() ? row : spoilt;
      }
    }
    if (spoilt != null && numbers > words) {
      throw spoilt.error(
          "\"%s\" is not a number, unlike most of column \"%s\". Correct it, or add"
              + " Csv.text(\"%s\") to read the column as text.",
          spoilt.cell(index), name, name);
    }
    return words == 0 && !(codes && witnesses.isEmpty());
  }

  /** The decimal marks that its numbers cannot do without. */
  Set<Mark> marks() {
    return numeric ? witnesses.keySet() : Set.of();
  }

  /**
   * The column of a table. The decimal mark is the {@code given} one, or else the one that its own
   * numbers show, or else the {@code likely} one of the file.
   */
  Column<?> build(@Nullable Mark given, @Nullable Mark likely) {
    if (!numeric) {
      return StringColumn.create(
          name, rows.stream().map(row -> CsvWriter.unguarded(row.cell(index))).toList());
    }
    Mark mark = given != null ? given : ownMark(likely);
    return DoubleColumn.create(name, rows.stream().mapToDouble(row -> value(row, mark)).toArray());
  }

  private Mark ownMark(@Nullable Mark likely) {
    if (!witnesses.isEmpty()) {
      return witnesses.entrySet().stream()
          .reduce((a, b) -> a.getValue().line() < b.getValue().line() ? a : b)
          .orElseThrow()
          .getKey();
    }
    if (ambiguous != null && likely == null) {
      Numeral numeral = Numeral.of(ambiguous.cell(index));
      throw ambiguous.error(
          "\"%s\" in column \"%s\" is ambiguous. Add Csv.decimalPoint() if it means %s, or"
              + " Csv.decimalComma() if it means %s.",
          ambiguous.cell(index),
          name,
          Numbers.format(numeral.withPoint()),
          Numbers.format(numeral.withComma()));
    }
    return likely == null ? Mark.POINT : likely;
  }

  /** The sign in the first number that two decimal marks would read differently. */
  @Nullable Mark doubtfulSign() {
    if (!numeric || ambiguous == null) {
      return null;
    }
    return ambiguous.cell(index).contains(",") ? Mark.COMMA : Mark.POINT;
  }

  private double value(CsvRow row, Mark mark) {
    String cell = row.cell(index);
    double value = Numeral.of(cell).value(mark);
    if (Double.isNaN(value) && !isMissing(cell)) {
      throw row.error(
          "\"%s\" does not fit the decimal %s of column \"%s\". Use one decimal mark throughout.",
          cell, mark.name().toLowerCase(Locale.ROOT), name);
    }
    return value;
  }
}
