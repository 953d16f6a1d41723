package dev.blockwise.io.internal.smps;

import dev.blockwise.model.ModelException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The core file: one scenario's linear program in MPS format, with fields split at spaces. */
final class Core {
  static final Set<String> BOUND_TYPES = Set.of("UP", "LO", "FX", "FR", "MI", "PL");

  private static final Set<String> DISCRETE_BOUND_TYPES = Set.of("BV", "LI", "UI", "SC", "SI");
  private static final Set<String> SECTIONS =
      Set.of("OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS");
  private static final Set<String> BEYOND_LINEAR =
      Set.of("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS");

  /** Every row, the objective included, numbered in the file's order. */
  final Map<String, Integer> rows = new LinkedHashMap<>();

  final Map<String, Integer> columns = new LinkedHashMap<>();
  final Map<Entry, Change> values = new LinkedHashMap<>();
  final String file;
  String name = "";
  boolean maximize;

  private final StringBuilder rowTypes = new StringBuilder();
  private final Map<String, String> setNames = new HashMap<>();
  private final Set<String> ignoredSets = new HashSet<>();
  private final Consumer<String> warnings;
  private int objective = -1;
  private @Nullable Line objectiveName;
  private String section = "";

  Core(Path path, Consumer<String> warnings) {
    this.file = path.toString();
    this.warnings = warnings;
    Line.readAll(path, warnings, this::read);
    if (columns.isEmpty()) {
      throw new ModelException(file + " has no COLUMNS. Is it the core file, in MPS format?");
    }
    columns.values().forEach(this::freeBelowNegativeUpperBound);
  }

  /** N, L, G or E. */
  char type(int row) {
    return rowTypes.charAt(row);
  }

  double value(Entry entry) {
    Change given = values.get(entry);
    return given == null ? entry.usualValue() : given.value();
  }

  /** The name of the set in use in the section RHS, RANGES or BOUNDS, or an empty string. */
  String setName(String sectionName) {
    return setNames.getOrDefault(sectionName, "");
  }

  /** Where a column meets a row; null in an N row that is not the objective. */
  @Nullable Entry coefficient(int row, int column) {
    if (row == objective) {
      return Entry.ofColumn(Entry.Kind.COST, column);
    }
    return type(row) == 'N' ? null : new Entry(Entry.Kind.MATRIX, row, column);
  }

  /** A row's right-hand side or range; null where it means nothing. */
  @Nullable Entry side(Entry.Kind kind, int row) {
    if (row == objective && kind == Entry.Kind.RHS) {
      return Entry.OFFSET;
    }
    return type(row) == 'N' ? null : Entry.ofRow(kind, row);
  }

  private void read(Line line) {
    String first = line.keyword(0);
    if (section.isEmpty() && first.equals("NAME")) {
      name = line.size() > 1 ? line.field(1) : "";
    } else if (line.size() <= 2 && SECTIONS.contains(first) && !line.isNumber(1)) {
      open(line);
    } else if (line.size() <= 2 && BEYOND_LINEAR.contains(first)) {
      throw line.error(
          "the section " + first + " is not supported. The core must be a linear program.");
    } else {
      switch (section) {
        case "OBJSENSE" -> readSense(line);
        case "OBJNAME" -> objectiveName = line;
        case "ROWS" -> readRow(line);
        case "COLUMNS" -> readColumn(line);
        case "RHS" -> readSides(line, Entry.Kind.RHS);
        case "RANGES" -> readSides(line, Entry.Kind.RANGE);
        case "BOUNDS" -> readBound(line);
        default ->
            throw line.unexpected(
                "NAME or ROWS, which begin a core file (the order is core, time, stoch)");
      }
    }
  }

  private void open(Line header) {
    section = header.keyword(0);
    if (header.size() == 2 && section.equals("OBJSENSE")) {
      readSense(header);
    } else if (header.size() == 2 && section.equals("OBJNAME")) {
      objectiveName = header;
    } else if (header.size() == 2 && section.equals("RHS")) {
      setNames.put("RHS header", header.field(1));
    }
    if (section.equals("OBJNAME") && !columns.isEmpty()) {
      throw header.error("OBJNAME comes too late. Put it before ROWS.");
    }
    Line named = objectiveName;
    if (section.equals("COLUMNS") && named != null) {
      objective = named.find(named.size() - 1, rows, "row");
      named.require(type(objective) == 'N', "the name of an N row");
    }
  }

  private void readSense(Line line) {
    String sense = line.keyword(line.size() - 1);
    line.require(sense.matches("(MAX|MIN)(IMI[SZ]E)?"), "MAX or MIN");
    maximize = sense.startsWith("MAX");
  }

  private void readRow(Line line) {
    String type = line.keyword(0);
    line.require(
        line.size() == 2 && type.length() == 1 && "NLGE".contains(type),
        "a row's type (N, L, G or E) and its name, without spaces");
    if (rows.putIfAbsent(line.field(1), rows.size()) != null) {
      throw line.error("there is already a row " + Line.quote(line.field(1)) + ". Rename one.");
    }
    if (type.equals("N") && objective < 0) {
      objective = rowTypes.length();
    }
    rowTypes.append(type);
  }

  private void readColumn(Line line) {
    if (line.keyword(1).equals("MARKER") && !line.isNumber(2)) {
      throw line.error(
          "integer markers (MARKER, INTORG) are not supported. Delete the MARKER lines to solve the"
              + " linear relaxation.");
    }
    line.require(
        line.size() == 3 || line.size() == 5, "a column, then one or two pairs of row and value");
    int column = columns.computeIfAbsent(line.field(0), any -> columns.size());
    for (int k = 1; k < line.size(); k += 2) {
      store(coefficient(line.find(k, rows, "row"), column), line, k);
    }
  }

  private void readSides(Line line, Entry.Kind kind) {
    line.require(
        line.size() >= 2 && line.size() <= 5,
        "a set's name, then one or two pairs of row and value");
    boolean named = line.size() % 2 == 1;
    if (named && !isSetInUse(line, 0)) {
      return;
    }
    for (int k = named ? 1 : 0; k < line.size(); k += 2) {
      store(side(kind, line.find(k, rows, "row")), line, k);
    }
  }

  private void store(@Nullable Entry entry, Line line, int rowField) {
    if (entry == null) {
      return;
    }
    double value = entry.read(line, rowField + 1);
    Change earlier = values.put(entry, new Change(entry, Change.Mode.REPLACE, value, line));
    if (earlier != null && (earlier.value() != value || entry.column() >= 0)) {
      throw line.error(
          "line "
              + earlier.line().number()
              + " has already given this entry of row "
              + Line.quote(line.field(rowField))
              + ". Keep one of the two.");
    }
  }

  private void readBound(Line line) {
    String type = line.keyword(0);
    if (DISCRETE_BOUND_TYPES.contains(type)) {
      throw line.error(
          "the bound type "
              + type
              + " makes an integer or semi-continuous variable, which is not"
              + " supported. Use UP and LO to solve the linear relaxation.");
    }
    boolean valued = Set.of("UP", "LO", "FX").contains(type);
    line.require(
        BOUND_TYPES.contains(type) && line.size() >= (valued ? 3 : 2) && line.size() <= 4,
        "a bound's type (UP, LO, FX, FR, MI or PL), a set's name, a column and a value");
    boolean named =
        line.size() == 4
            || (line.size() == 3
                && !valued
                && (columns.containsKey(line.field(2)) || !line.isNumber(2)));
    if (named && !isSetInUse(line, 1)) {
      return;
    }
    int column = line.find(named ? 2 : 1, columns, "column");
    double value = valued ? line.limit(line.size() - 1) : 0;
    bounds(type, column, value, Change.Mode.REPLACE, line)
        .forEach(change -> values.put(change.entry(), change));
  }

  /** What one of the {@link #BOUND_TYPES} does to a column. */
  static List<Change> bounds(String type, int column, double value, Change.Mode mode, Line line) {
    Entry lower = Entry.ofColumn(Entry.Kind.LOWER, column);
    Entry upper = Entry.ofColumn(Entry.Kind.UPPER, column);
    var noLower = new Change(lower, Change.Mode.REPLACE, Double.NEGATIVE_INFINITY, line);
    var noUpper = new Change(upper, Change.Mode.REPLACE, Double.POSITIVE_INFINITY, line);
    return switch (type) {
      case "LO" -> List.of(new Change(lower, mode, value, line));
      case "UP" -> List.of(new Change(upper, mode, value, line));
      case "FX" ->
          List.of(new Change(lower, mode, value, line), new Change(upper, mode, value, line));
      case "MI" -> List.of(noLower);
      case "PL" -> List.of(noUpper);
      default -> List.of(noLower, noUpper);
    };
  }

  /** A section may hold several sets, of which the first counts. */
  private boolean isSetInUse(Line line, int field) {
    String set = line.field(field);
    String inUse = setNames.computeIfAbsent(section, any -> set);
    if (set.equalsIgnoreCase(inUse)) {
      return true;
    }
    if (ignoredSets.add(section)) {
      warnings.accept(
          line.place()
              + "only the first "
              + section
              + " set, "
              + Line.quote(inUse)
              + ", is used; "
              + Line.quote(set)
              + " and any others are left out.");
    }
    return false;
  }

  private void freeBelowNegativeUpperBound(int column) {
    Change upper = values.get(Entry.ofColumn(Entry.Kind.UPPER, column));
    Entry lower = Entry.ofColumn(Entry.Kind.LOWER, column);
    if (upper != null && upper.value() < 0 && !values.containsKey(lower)) {
      values.put(
          lower, new Change(lower, Change.Mode.REPLACE, Double.NEGATIVE_INFINITY, upper.line()));
      warnings.accept(
          upper.line().place()
              + "the upper bound is negative and no lower bound is given, so the column has none.");
    }
  }
}
