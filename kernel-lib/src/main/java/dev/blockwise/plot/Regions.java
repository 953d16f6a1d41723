package dev.blockwise.plot;

import dev.blockwise.plot.internal.Ink;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A rectangle of the plane, coloured by the label that a function gives each point. */
final class Regions implements Layer {
  private record Strip(double x1, double y1, double x2, double y2, int tint) {}

  private static final int ROWS = 240;
  private static final int COLUMNS = 100;
  private static final int HALVINGS = 5;

  private final Window window;
  private final Map<String, Integer> tints;
  private final List<Strip> strips = new ArrayList<>();

  /** Samples the function now; {@code tints} holds the labels that the figure already has. */
  Regions(
      BiFunction<Double, Double, ? extends @Nullable Object> function,
      Window window,
      Map<String, Integer> tints) {
    this.window = window;
    for (int row = 0; row < ROWS; row++) {
      double y = window.y((row + 0.5) / ROWS);
      double start = window.x(0);
      String label = text(function.apply(start, y));
      for (int column = 1; column <= COLUMNS; column++) {
        double right = window.x((double) column / COLUMNS);
        String next = text(function.apply(right, y));
        if (!next.equals(label)) {
          double left = window.x((column - 1.0) / COLUMNS);
          for (int i = 0; i < HALVINGS; i++) {
            double middle = (left + right) / 2;
            boolean same = text(function.apply(middle, y)).equals(label);
            left = same ? middle : left;
            right = same ? right : middle;
          }
          addStrip(start, right, row, label, tints);
          start = right;
          label = next;
        }
      }
      addStrip(start, window.x(1), row, label, tints);
    }
    this.tints = new LinkedHashMap<>(tints);
  }

  private static String text(@Nullable Object label) {
    return label == null ? "" : label.toString();
  }

  private void addStrip(double from, double to, int row, String label, Map<String, Integer> known) {
    if (!label.isEmpty()) {
      int tint = known.computeIfAbsent(label, unused -> known.size());
      double bottom = window.y((double) row / ROWS);
      strips.add(new Strip(from, bottom, to, window.y((row + 1.0) / ROWS), tint));
    }
  }

  @Override
  public void cover(Scale.Extent x, Scale.Extent y) {
    window.cover(x, y);
  }

  @Override
  public void paint(Graphics2D g, Frame frame) {
    // Smoothed edges would leave pale seams between the strips.
    g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_OFF);
    for (Strip strip : strips) {
      Rectangle2D pixels = frame.rectangle(strip.x1(), strip.y1(), strip.x2(), strip.y2());
      if (!pixels.isEmpty()) {
        g.setColor(Ink.tint(strip.tint()));
        g.fill(pixels);
      }
    }
    g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
  }

  @Override
  public void explain(Legend legend) {
    tints.forEach((label, tint) -> legend.addSwatch(label, Ink.tint(tint)));
  }
}
