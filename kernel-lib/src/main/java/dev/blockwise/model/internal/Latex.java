package dev.blockwise.model.internal;

import dev.blockwise.plot.internal.Numbers;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Names, numbers and users' text as LaTeX. */
final class Latex {
  private static final Pattern SUBSCRIPTED = Pattern.compile("(\\p{L}+)(?:([0-9]+)|\\[(.+)\\])");
  private static final Pattern PIECE =
      Pattern.compile("([^\\\\{}$%&#_^~<>\\p{Cc}]+)|.", Pattern.DOTALL);

  private Latex() {}

  /** Text that stays text. MathJax ignores escapes inside a text box, so signs go between boxes. */
  static String text(String text) {
    return PIECE
        .matcher(text)
        .replaceAll(
            piece ->
                Matcher.quoteReplacement(
                    piece.group(1) != null
                        ? "\\text{" + piece.group() + "}"
                        : sign(piece.group())));
  }

  private static String sign(String sign) {
    return switch (sign) {
      case "\\" -> "{\\backslash}";
      case "^" -> "{\\hat{\\ }}";
      case "~" -> "{\\sim}";
      case "<" -> "{\\lt}";
      case ">" -> "{\\gt}";
      case "{", "}", "$", "%", "&", "#", "_" -> "\\" + sign;
      default -> "\\ ";
    };
  }

  /** A path: x1 gets a subscript, and block names stand upright. */
  static String name(String path) {
    String[] steps = path.split("\\.", -1);
    String blocks =
        Arrays.stream(steps, 0, steps.length - 1)
            .map(step -> text(step + "."))
            .collect(Collectors.joining());
    String last = steps[steps.length - 1];
    Matcher parts = SUBSCRIPTED.matcher(last);
    if (!parts.matches()) {
      return blocks + word(last);
    }
    return blocks
        + word(parts.group(1))
        + "_{"
        + (parts.group(2) != null ? parts.group(2) : text(parts.group(3)))
        + "}";
  }

  private static String word(String word) {
    return word.matches("[A-Za-zα-ωΑ-Ω]") ? word : text(word);
  }

  static String number(double value) {
    if (Double.isInfinite(value)) {
      return value > 0 ? "\\infty" : "-\\infty";
    }
    if (value == Math.PI) {
      return "\\pi ";
    }
    String[] parts = Numbers.format(value).split("e", -1);
    return parts.length == 1 ? parts[0] : parts[0] + " \\cdot 10^{" + parts[1] + "}";
  }
}
