package dev.blockwise.io;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A cell as a number: its value if the decimal mark is a point, and if it is a comma, or NaN. */
record Numeral(double withPoint, double withComma) {
  /** A decimal mark. The other of the two signs may group thousands. */
  enum Mark {
    POINT('.', ','),
    COMMA(',', '.');

    private final char sign;
    private final Pattern digits;

    Mark(char sign, char other) {
      this.sign = sign;
      String grouped = "[1-9]\\d{0,2}([" + other + "\\h'’])\\d{3}(?:\\1\\d{3})*";
      digits =
          Pattern.compile("(?:\\d+|" + grouped + ")(?:[" + sign + "]\\d*)?|[" + sign + "]\\d+");
    }

    private double read(String text, int exponent) {
      if (!digits.matcher(text).matches()) {
        return Double.NaN;
      }
      var plain = new StringBuilder();
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        if (c == sign || Character.isDigit(c)) {
          plain.append(c == sign ? '.' : c);
        }
      }
      return Double.parseDouble(plain.append('e').append(exponent).toString());
    }
  }

  private static final Numeral NONE = new Numeral(Double.NaN, Double.NaN);
  private static final int LONGEST = 400;
  private static final Pattern INFINITY = Pattern.compile("(?i)[-−–+]?(inf|infinity|∞)");
  private static final Pattern PARTS =
      Pattern.compile(
          "(?:\\p{Sc}\\h?)?(?<sign>[-−–+(])?(?:\\p{Sc}\\h?)?"
              + "(?<digits>[\\d.,](?:[\\d.,\\h'’]*[\\d.,])?)(?:[eE](?<exponent>[-−+]?\\d{1,4}))?"
              + "(?:\\h?(?:(?<percent>%)|\\p{Sc}))?(?<close>[-)])?");

  /**
   * Takes signs, exponents, grouped thousands, currency signs, per cent, and (1.5) or 1.5- for
   * -1.5.
   */
  static Numeral of(String cell) {
    if (cell.length() > LONGEST) {
      return NONE;
    }
    if (isPlain(cell)) {
      double value = Double.parseDouble(cell);
      return new Numeral(value, cell.contains(".") ? Double.NaN : value);
    }
    Matcher parts = PARTS.matcher(narrowed(cell));
    if (!parts.matches()) {
      return INFINITY.matcher(cell).matches() ? infinity(cell) : NONE;
    }
    String sign = parts.group("sign");
    String close = parts.group("close");
    if (sign == null && "-".equals(close)) {
      sign = close;
    } else if ("(".equals(sign) ? !")".equals(close) : close != null) {
      return NONE;
    }
    String power = parts.group("exponent");
    int exponent = power == null ? 0 : Integer.parseInt(power.replace('−', '-'));
    exponent -= parts.group("percent") == null ? 0 : 2;
    int factor = sign == null || sign.equals("+") ? 1 : -1;
    String digits = parts.group("digits");
    double withPoint = factor * Mark.POINT.read(digits, exponent);
    double withComma = factor * Mark.COMMA.read(digits, exponent);
    // Nobody groups thousands before an exponent.
    if (power != null && !Double.isNaN(withPoint + withComma)) {
      return digits.contains(",")
          ? new Numeral(Double.NaN, withComma)
          : new Numeral(withPoint, digits.contains(".") ? Double.NaN : withComma);
    }
    return new Numeral(withPoint, withComma);
  }

  /** Most cells are like -12.5, with a point that cannot group thousands, and need no pattern. */
  private static boolean isPlain(String cell) {
    int first = cell.startsWith("-") ? 1 : 0;
    int point = cell.indexOf('.');
    for (int i = first; i < cell.length(); i++) {
      if (i != point && (cell.charAt(i) < '0' || cell.charAt(i) > '9')) {
        return false;
      }
    }
    return point < 0
        ? cell.length() > first
        : point > first && (cell.length() - point != 4 || point > 4);
  }

  /** East Asian keyboards type digits and signs in a full-width copy of ASCII. */
  private static String narrowed(String cell) {
    char[] signs = cell.toCharArray();
    for (int i = 0; i < signs.length; i++) {
      signs[i] = signs[i] >= '！' && signs[i] <= '～' ? (char) (signs[i] - '！' + '!') : signs[i];
    }
    return new String(signs);
  }

  private static Numeral infinity(String cell) {
    double value = "-−–".indexOf(cell.charAt(0)) < 0 ? 1 : -1;
    return new Numeral(value * Double.POSITIVE_INFINITY, value * Double.POSITIVE_INFINITY);
  }

  boolean isNumber() {
    return !Double.isNaN(withPoint) || !Double.isNaN(withComma);
  }

  /** Whether it is one number with a decimal point and another with a decimal comma. */
  boolean isAmbiguous() {
    return withPoint < withComma || withPoint > withComma;
  }

  /** The decimal mark without which this is no number; null if either will do. */
  @Nullable Mark demands() {
    if (Double.isNaN(withPoint) == Double.isNaN(withComma)) {
      return null;
    }
    return Double.isNaN(withComma) ? Mark.POINT : Mark.COMMA;
  }

  double value(Mark mark) {
    return mark == Mark.POINT ? withPoint : withComma;
  }
}
