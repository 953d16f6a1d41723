package dev.blockwise.cli;

import java.util.Locale;

/** The one part of writing JSON that needs care. */
final class Json {
  private Json() {}

  /** A JSON string in ASCII, which reads the same under every default charset. */
  static String quote(String text) {
    StringBuilder json = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        json.append('\\').append(c);
      } else if (c < ' ' || c > '~') {
        json.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
      } else {
        json.append(c);
      }
    }
    return json.append('"').toString();
  }
}
