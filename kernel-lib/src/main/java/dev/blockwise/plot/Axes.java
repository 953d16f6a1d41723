package dev.blockwise.plot;

import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The grid, ticks and axis titles of a figure. XChart's own tick layout throws on a zero on a log
 * axis, can hang on NaN or a degenerate range, and follows the locale.
 */
record Axes(Frame frame, List<Scale.Tick> xTicks, List<Scale.Tick> yTicks) {
  private static final int BELOW = 44;

  /** Fits the plotting area, with its ticks and titles, into the given room. */
  static Axes layOut(
      Rectangle2D room, Scale x, Scale y, boolean equal, boolean wholeX, List<String> categories) {
    double height = Math.max(20, room.getHeight() - BELOW);
    double left = 32 + widest(y.ticks(count(height, 45), false));
    double width = Math.max(20, room.getWidth() - left - 24);
    var frame = new Frame(new Rectangle2D.Double(left, room.getY(), width, height), x, y);
    if (equal) {
      frame = frame.withEqualUnits();
    }
    width = frame.area().getWidth();
    List<Scale.Tick> xTicks = frame.xScale().ticks(count(width, 60), wholeX);
    xTicks = frame.xScale().ticks(count(width, Math.max(60, widest(xTicks) + 36)), wholeX);
    if (!categories.isEmpty()) {
      xTicks = categoryTicks(categories, width);
    }
    return new Axes(
        frame, xTicks, frame.yScale().ticks(count(frame.area().getHeight(), 45), false));
  }

  private static List<Scale.Tick> categoryTicks(List<String> categories, double width) {
    int stride = (int) Math.ceil(categories.size() * 28 / width);
    double room = stride * width / categories.size() / 1.08 - 4;
    return IntStream.iterate(0, i -> i < categories.size(), i -> i + stride)
        .mapToObj(i -> new Scale.Tick(i, Ink.shorten(categories.get(i), Ink.SMALL, room)))
        .toList();
  }

  private static int count(double length, double spacing) {
    return Math.max(4, (int) (length / spacing));
  }

  private static double widest(List<Scale.Tick> ticks) {
    return ticks.stream().mapToDouble(tick -> Ink.width(tick.label(), Ink.SMALL)).max().orElse(0);
  }

  void paintGrid(Graphics2D g) {
    Rectangle2D area = frame.area();
    g.setColor(Ink.GRID);
    g.setStroke(Ink.THIN);
    for (Scale.Tick tick : xTicks) {
      double x = frame.x(tick.value());
      if (frame.shows(x, area.getMinY())) {
        g.draw(new Line2D.Double(x, area.getMinY(), x, area.getMaxY()));
      }
    }
    for (Scale.Tick tick : yTicks) {
      double y = frame.y(tick.value());
      g.draw(new Line2D.Double(area.getMinX(), y, area.getMaxX(), y));
    }
  }

  void paintBorder(Graphics2D g, String xTitle, String yTitle) {
    Rectangle2D area = frame.area();
    g.setColor(Ink.MUTED);
    g.setStroke(Ink.THIN);
    g.draw(area);
    g.setColor(Ink.TEXT);
    for (Scale.Tick tick : xTicks) {
      double x = frame.x(tick.value());
      if (frame.shows(x, area.getMinY())) {
        Ink.write(g, tick.label(), Ink.SMALL, x, area.getMaxY() + 12, 0.5);
      }
    }
    for (Scale.Tick tick : yTicks) {
      Ink.write(g, tick.label(), Ink.SMALL, area.getMinX() - 6, frame.y(tick.value()), 1);
    }
    Ink.write(g, xTitle, Ink.NORMAL, area.getCenterX(), area.getMaxY() + 31, 0.5);
    AffineTransform upright = g.getTransform();
    g.translate(Math.max(10, area.getMinX() - widest(yTicks) - 20), area.getCenterY());
    g.rotate(-Math.PI / 2);
    Ink.write(g, yTitle, Ink.NORMAL, 0, 0, 0.5);
    g.setTransform(upright);
  }
}
