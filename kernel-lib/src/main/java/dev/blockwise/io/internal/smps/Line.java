package dev.blockwise.io.internal.smps;

import dev.blockwise.io.internal.TextFile;
import dev.blockwise.model.ModelException;
import dev.blockwise.model.internal.Suggestions;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A line that is neither blank nor a comment, split into fields. It knows where it stands. */
record Line(String file, int number, List<String> fields) {
  /** By the custom of MPS, a number of this size is infinite. */
  private static final double INFINITE = 1e30;

  private static final long LARGEST_FILE = 256L << 20;
  private static final int LONGEST_QUOTE = 60;
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eEdD][+-]?+\\d++)?+");
  private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?inf(?:inity)?");

  /** The lines of a file up to its ENDATA, one at a time. */
  static void readAll(Path path, Consumer<String> warnings, Consumer<Line> reader) {
    String file = path.toString();
    Iterator<String> lines = TextFile.read(path, LARGEST_FILE).lines().iterator();
    boolean empty = true;
    for (int number = 1; lines.hasNext(); number++) {
      Line line = new Line(file, number, split(lines.next()));
      if (line.size() == 1 && Set.of("ENDATA", "ENDDATA").contains(line.keyword(0))) {
        return;
      }
      if (line.size() > 0) {
        empty = false;
        reader.accept(line);
      }
    }
    if (empty) {
      throw new ModelException(file + " is empty. Check that it was saved or copied whole.");
    }
    warnings.accept(file + " has no ENDATA line. Check that it was not cut short.");
  }

  private static List<String> split(String text) {
    List<String> fields = new ArrayList<>();
    // No-break spaces and byte-order marks come with text that was pasted or joined.
    var tokens =
        new StringTokenizer(
            Normalizer.normalize(text, Normalizer.Form.NFC), " \t\f\u001a\u00a0\u202f\ufeff");
    while (tokens.hasMoreTokens()) {
      String field = tokens.nextToken();
      if (field.equals("$") || (fields.isEmpty() && field.startsWith("*"))) {
        break;
      }
      fields.add(field);
    }
    return fields;
  }

  /** Text from a file, fit for a message. */
  static String quote(String text) {
    String head = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "\"" + head.replaceAll("\\p{C}", "?") + "\"";
  }

  int size() {
    return fields.size();
  }

  String field(int k) {
    return fields.get(k);
  }

  /** A field in upper case and without quotes; empty past the end of the line. */
  String keyword(int k) {
    return k < size() ? field(k).replace("'", "").replace("\"", "").toUpperCase(Locale.ROOT) : "";
  }

  boolean isNumber(int k) {
    return k < size() && !Double.isNaN(parse(field(k)));
  }

  /** A bound or a right-hand side, which may be infinite. */
  double limit(int k) {
    double value = parse(field(k));
    if (Double.isNaN(value)) {
      throw error(
          quote(field(k))
              + " is not a number."
              + (field(k).contains(",")
                  ? " Write a decimal point, and no commas."
                  : " Write it as in 12, -0.5 or 1.5e3, and put no spaces in names."));
    }
    return Math.abs(value) >= INFINITE ? value * Double.POSITIVE_INFINITY : value;
  }

  double finite(int k) {
    double value = limit(k);
    if (Double.isInfinite(value)) {
      throw error(quote(field(k)) + " counts as infinite. Give a number below 1e30 in size.");
    }
    return value;
  }

  double probability(int k) {
    double value = limit(k);
    if (value < 0 || value > 1) {
      throw error("the probability is " + quote(field(k)) + ". Give a number from 0 to 1.");
    }
    return value;
  }

  private static double parse(String field) {
    String text = field.replace('\u2212', '-');
    if (NUMBER.matcher(text).matches()) {
      return Double.parseDouble(text.replace('d', 'e').replace('D', 'e'));
    }
    if (INFINITY.matcher(text).matches()) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return Double.NaN;
  }

  /** The number of the row, column or period that a field names. */
  int find(int k, Map<String, Integer> known, String kind) {
    Integer index = known.get(field(k));
    if (index == null) {
      throw error(
          "there is no "
              + kind
              + " "
              + quote(field(k))
              + "."
              + Suggestions.didYouMean(field(k), known.keySet().stream()));
    }
    return index;
  }

  void require(boolean wellFormed, String expected) {
    if (!wellFormed) {
      throw unexpected(expected);
    }
  }

  ModelException unexpected(String expected) {
    return error("expected " + expected + ", but found " + quote(String.join(" ", fields)) + ".");
  }

  ModelException error(String cause) {
    return new ModelException(place() + cause);
  }

  String place() {
    return file + ", line " + number + ": ";
  }
}
