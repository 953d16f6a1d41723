package dev.blockwise.plot;

import dev.blockwise.plot.internal.Ink;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The key under a picture: centred rows of symbols and names, one entry a name. */
final class Legend {
  /** Paints a sample of a series, centred on a point. */
  interface Symbol {
    void paint(Graphics2D g, double x, double y);
  }

  private record Entry(String name, Symbol symbol) {
    double width() {
      return SYMBOL_WIDTH + Ink.width(name, Ink.NORMAL) + GAP;
    }
  }

  private static final int SYMBOL_WIDTH = 28;
  private static final int GAP = 16;
  private static final int ROW_HEIGHT = 19;
  private static final int MOST_ROWS = 5;

  private final Map<String, Symbol> symbols = new LinkedHashMap<>();

  void add(String name, Symbol symbol) {
    if (!name.isBlank()) {
      symbols.putIfAbsent(name, symbol);
    }
  }

  void addSwatch(String name, Color fill) {
    add(
        name,
        (g, x, y) -> {
          var swatch = new Rectangle2D.Double(x - 8, y - 6, 16, 12);
          g.setColor(fill);
          g.fill(swatch);
          g.setColor(Ink.MUTED);
          g.setStroke(Ink.THIN);
          g.draw(swatch);
        });
  }

  int height(int width) {
    return rows(width).size() * ROW_HEIGHT;
  }

  void paint(Graphics2D g, int width, double top) {
    double y = top + ROW_HEIGHT / 2.0;
    for (List<Entry> row : rows(width)) {
      double x = (width - row.stream().mapToDouble(Entry::width).sum() + GAP) / 2;
      for (Entry entry : row) {
        entry.symbol().paint(g, x + 11, y);
        g.setColor(Ink.TEXT);
        Ink.write(g, entry.name(), Ink.NORMAL, x + SYMBOL_WIDTH, y, 0);
        x += entry.width();
      }
      y += ROW_HEIGHT;
    }
  }

  private List<List<Entry>> rows(int width) {
    List<List<Entry>> rows = new ArrayList<>();
    double used = Double.POSITIVE_INFINITY;
    int left = symbols.size();
    for (Map.Entry<String, Symbol> named : symbols.entrySet()) {
      var entry = new Entry(Ink.shorten(named.getKey(), Ink.NORMAL, width - 60), named.getValue());
      if (used + entry.width() > width - 10) {
        if (rows.size() == MOST_ROWS) {
          rows.add(List.of(new Entry("and " + left + " more", (g, x, y) -> {})));
          break;
        }
        rows.add(new ArrayList<>());
        used = 0;
      }
      rows.get(rows.size() - 1).add(entry);
      used += entry.width();
      left--;
    }
    return rows;
  }
}
