package dev.blockwise.plot;

import dev.blockwise.plot.internal.Ink;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;

/** A dashed reference line across the whole plotting area. */
record Rule(String name, double value, boolean horizontal, Color colour) implements Layer {
  @Override
  public void cover(Scale.Extent x, Scale.Extent y) {
    (horizontal ? y : x).include(value);
  }

  @Override
  public void paint(Graphics2D g, Frame frame) {
    Rectangle2D area = frame.area();
    double x = horizontal ? area.getMinX() : frame.x(value);
    double y = horizontal ? frame.y(value) : area.getMinY();
    if (frame.shows(x, y)) {
      draw(g, x, y, horizontal ? area.getMaxX() : x, horizontal ? y : area.getMaxY());
    }
  }

  @Override
  public void explain(Legend legend) {
    legend.add(name, (g, x, y) -> draw(g, x - 10, y, x + 10, y));
  }

  private void draw(Graphics2D g, double x1, double y1, double x2, double y2) {
    g.setColor(colour);
    g.setStroke(Ink.DASHED);
    g.draw(new Line2D.Double(x1, y1, x2, y2));
  }
}
