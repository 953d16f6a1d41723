package dev.blockwise.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Groups of bars, one group a category, at x = 0, 1, 2... */
final class Bars implements Layer {
  private record Row(String name, Color colour, int[] places, double[] values) {}

  private static final double GROUP_WIDTH = 0.76;

  private final Map<String, Integer> places = new LinkedHashMap<>();
  private final List<Row> rows = new ArrayList<>();

  void add(String name, Color colour, List<String> categories, double[] values) {
    categories.forEach(category -> places.putIfAbsent(category, places.size()));
    int[] at = categories.stream().mapToInt(c -> places.getOrDefault(c, 0)).toArray();
    rows.add(new Row(name, colour, at, values.clone()));
  }

  List<String> categories() {
    return List.copyOf(places.keySet());
  }

  List<String> names() {
    return rows.stream().map(Row::name).toList();
  }

  @Override
  public void cover(Scale.Extent x, Scale.Extent y) {
    for (Row row : rows) {
      x.include(-0.5);
      x.include(places.size() - 0.5);
      for (double value : row.values()) {
        y.include(value);
        // On a log axis, which has no zero, the half keeps the shortest bar visible.
        y.include(value / 2);
        y.include(0);
      }
    }
  }

  @Override
  public void paint(Graphics2D g, Frame frame) {
    double width = GROUP_WIDTH / Math.max(1, rows.size());
    for (int r = 0; r < rows.size(); r++) {
      Row row = rows.get(r);
      g.setColor(row.colour());
      for (int i = 0; i < row.values().length; i++) {
        double left = row.places()[i] - GROUP_WIDTH / 2 + r * width;
        Rectangle2D bar = frame.rectangle(left, 0, left + 0.94 * width, row.values()[i]);
        if (!bar.isEmpty()) {
          g.fill(bar);
        }
      }
    }
  }

  @Override
  public void explain(Legend legend) {
    rows.forEach(row -> legend.addSwatch(row.name(), row.colour()));
  }
}
