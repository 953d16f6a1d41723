package dev.blockwise.plot;

import dev.blockwise.plot.internal.Ink;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;

/** The route of an arrow from the edge of one box to the edge of another. */
record Arrow(List<Point2D> points) {
  private static final Color COLOUR = new Color(0x5F646C);
  private static final int STEPS = 24;
  private static final double[] BENDS = {0, 40, -40, 80, -80, 130, -130, 200, -200};

  /** The straightest route that clears the other boxes; a {@code bow} makes room for a twin. */
  static Arrow between(
      Rectangle2D from, Rectangle2D to, double bow, boolean downwards, List<Rectangle2D> others) {
    for (int i = 0; i < BENDS.length; i++) {
      Arrow route = curved(from, to, bow + BENDS[i], downwards);
      if (route.clears(others)) {
        return route;
      }
    }
    return curved(from, to, bow, downwards);
  }

  /** A loop on the right of a box. */
  static Arrow loop(Rectangle2D box) {
    List<Point2D> points = new ArrayList<>();
    for (int i = 0; i <= STEPS; i++) {
      double angle = Math.PI * i / STEPS;
      points.add(
          new Point2D.Double(
              box.getMaxX() + 22 * Math.sin(angle), box.getCenterY() - 8 * Math.cos(angle)));
    }
    return new Arrow(points);
  }

  private static Arrow curved(Rectangle2D from, Rectangle2D to, double bend, boolean downwards) {
    Point2D start = port(from, to, bend, downwards);
    Point2D end = port(to, from, -bend, downwards);
    double dx = end.getX() - start.getX();
    double dy = end.getY() - start.getY();
    double length = Math.max(1, Math.hypot(dx, dy));
    List<Point2D> points = new ArrayList<>();
    for (int i = 0; i <= STEPS; i++) {
      double t = (double) i / STEPS;
      double aside = 2 * t * (1 - t) * bend / length;
      points.add(
          new Point2D.Double(
              start.getX() + t * dx - aside * dy, start.getY() + t * dy + aside * dx));
    }
    return new Arrow(points);
  }

  /** A point on the side of a box that faces another, moved towards the bend. */
  private static Point2D port(Rectangle2D box, Rectangle2D other, double bend, boolean downwards) {
    double dx = other.getCenterX() - box.getCenterX();
    double dy = other.getCenterY() - box.getCenterY();
    double clearX = Math.abs(dx) - (box.getWidth() + other.getWidth()) / 2;
    double clearY = Math.abs(dy) - (box.getHeight() + other.getHeight()) / 2;
    boolean vertical = downwards ? clearY > 0 : clearX <= 0;
    double side = vertical ? box.getWidth() : box.getHeight();
    double slide = 0.06 * (vertical ? dx : dy) + 0.4 * bend * Math.signum(vertical ? -dy : dx);
    slide = Math.max(-0.4 * side, Math.min(0.4 * side, slide));
    return vertical
        ? new Point2D.Double(box.getCenterX() + slide, dy > 0 ? box.getMaxY() : box.getMinY())
        : new Point2D.Double(dx > 0 ? box.getMaxX() : box.getMinX(), box.getCenterY() + slide);
  }

  private boolean clears(List<Rectangle2D> boxes) {
    Rectangle2D bounds = bounds();
    bounds.add(bounds.getMaxX() + 1, bounds.getMaxY() + 1);
    return boxes.stream().filter(bounds::intersects).noneMatch(this::crosses);
  }

  private boolean crosses(Rectangle2D box) {
    for (int i = 1; i < points.size(); i++) {
      Point2D a = points.get(i - 1);
      Point2D b = points.get(i);
      if (box.intersectsLine(a.getX(), a.getY(), b.getX(), b.getY())) {
        return true;
      }
    }
    return false;
  }

  Rectangle2D bounds() {
    var bounds = new Rectangle2D.Double(at(0).getX(), at(0).getY(), 0, 0);
    points.forEach(bounds::add);
    return bounds;
  }

  Point2D at(double fraction) {
    return points.get((int) Math.round(fraction * STEPS));
  }

  void paint(Graphics2D g) {
    var line = new Path2D.Double();
    line.moveTo(at(0).getX(), at(0).getY());
    points.forEach(point -> line.lineTo(point.getX(), point.getY()));
    g.setColor(COLOUR);
    g.setStroke(Ink.THIN);
    g.draw(line);
    Point2D tip = at(1);
    double angle = Math.atan2(tip.getY() - at(0.92).getY(), tip.getX() - at(0.92).getX());
    var head = new Path2D.Double();
    head.moveTo(tip.getX(), tip.getY());
    for (double wing : new double[] {angle - 0.38, angle + 0.38}) {
      head.lineTo(tip.getX() - 8 * Math.cos(wing), tip.getY() - 8 * Math.sin(wing));
    }
    head.closePath();
    g.fill(head);
  }
}
