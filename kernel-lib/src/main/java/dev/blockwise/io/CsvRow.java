package dev.blockwise.io;

import java.util.List;

/** The trimmed cells of one record of a file, and the line on which it begins. */
record CsvRow(String file, int line, List<String> cells) {
  private static final int LONGEST_QUOTATION = 40;

  /** The cell in a column; empty beyond the end of the row. */
  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** How many cells are not empty. */
  int filled() {
    return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** How many cells there are without the empty ones at the end. */
  int reach() {
    int reach = cells.size();
    while (reach > 0 && cells.get(reach - 1).isEmpty()) {
      reach--;
    }
    return reach;
  }

  int numbers() {
    return (int) cells.stream().filter(cell -> Numeral.of(cell).isNumber()).count();
  }

  /** An error at this row. Each {@code %s} of the message takes one of the values, cut if long. */
  IllegalArgumentException error(String message, Object... values) {
    Object[] texts = new Object[values.length];
    for (int i = 0; i < values.length; i++) {
      String text = values[i].toString();
      texts[i] =
          text.length() > LONGEST_QUOTATION ? text.substring(0, LONGEST_QUOTATION) + "…" : text;
    }
    return new IllegalArgumentException(file + ", line " + line + ": " + message.formatted(texts));
  }
}
