package dev.blockwise.plot;

import dev.blockwise.plot.internal.Ink;
import dev.blockwise.plot.internal.Numbers;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;

/** Grey level curves, each labelled with its value. */
record Contours(String name, Window window, List<Surface.Curve> curves, Labels avoided)
    implements Layer {
  private static final Color LINE = new Color(0xA9AEB6);
  private static final Color LABEL = new Color(0x5F646C);

  Contours(String name, Window window, List<Surface.Curve> curves) {
    this(name, window, curves, new Labels());
  }

  /** The same curves, with their values written clear of these labels. */
  Contours avoiding(Labels labels) {
    return new Contours(name, window, curves, labels);
  }

  @Override
  public void cover(Scale.Extent x, Scale.Extent y) {
    window.cover(x, y);
  }

  @Override
  public void paint(Graphics2D g, Frame frame) {
    List<Polyline> lines = curves.stream().map(c -> Polyline.of(c.x(), c.y(), frame)).toList();
    g.setColor(LINE);
    g.setStroke(Ink.THIN);
    lines.forEach(line -> g.draw(line.clippedTo(frame.area())));
    List<Rectangle2D> taken = new ArrayList<>(avoided.places(frame).values());
    for (int k = 0; k < curves.size(); k++) {
      label(g, Numbers.format(curves.get(k).level(), 6), lines.get(k), frame.area(), taken);
    }
  }

  /** Labels gather towards the top right corner, away from the middle where the story is. */
  private static void label(
      Graphics2D g, String text, Polyline line, Rectangle2D area, List<Rectangle2D> taken) {
    Rectangle2D size = Ink.box(text, 0, 0);
    var best = new Rectangle2D.Double();
    double nearest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < line.x().length; i += 3) {
      var box =
          new Rectangle2D.Double(
              line.x()[i] + size.getX(),
              line.y()[i] + size.getY(),
              size.getWidth(),
              size.getHeight());
      double distance = Math.hypot(area.getMaxX() - line.x()[i], area.getMinY() - line.y()[i]);
      if (distance < nearest && area.contains(box) && taken.stream().noneMatch(box::intersects)) {
        nearest = distance;
        best = box;
      }
    }
    if (!best.isEmpty()) {
      taken.add(best);
      Ink.tag(g, text, best, LABEL);
    }
  }

  @Override
  public void explain(Legend legend) {
    legend.add(
        name,
        (g, x, y) -> {
          g.setColor(LINE);
          g.setStroke(Ink.THIN);
          g.draw(new Line2D.Double(x - 10, y, x + 10, y));
        });
  }
}
