package dev.blockwise.plot;

import java.awt.geom.Rectangle2D;

/** The plotting area of a figure, and the map from data to its pixels. */
record Frame(Rectangle2D area, Scale xScale, Scale yScale) {
  double x(double value) {
    return area.getMinX() + xScale.fraction(value) * area.getWidth();
  }

  double y(double value) {
    return area.getMaxY() - yScale.fraction(value) * area.getHeight();
  }

  /** Whether a pixel is in the area or on its edge. */
  boolean shows(double x, double y) {
    return x >= area.getMinX() - 0.5
        && x <= area.getMaxX() + 0.5
        && y >= area.getMinY() - 0.5
        && y <= area.getMaxY() + 0.5;
  }

  /** The part of a rectangle of data that is in view, in pixels; empty if there is none. */
  Rectangle2D rectangle(double x1, double y1, double x2, double y2) {
    var whole = new Rectangle2D.Double();
    whole.setFrameFromDiagonal(
        Double.isNaN(x(x1)) ? area.getMinX() : x(x1),
        Double.isNaN(y(y1)) ? area.getMaxY() : y(y1),
        x(x2),
        y(y2));
    return Double.isNaN(whole.width + whole.height)
        ? new Rectangle2D.Double()
        : whole.createIntersection(area);
  }

  /** The largest frame inside this one with the same length for a unit on both axes. */
  Frame withEqualUnits() {
    double unit = Math.min(area.getWidth() / xScale.span(), area.getHeight() / yScale.span());
    // A very flat picture keeps some thickness, and its short axis covers more instead.
    double width = Math.min(area.getWidth(), Math.max(120, unit * xScale.span()));
    double height = Math.min(area.getHeight(), Math.max(120, unit * yScale.span()));
    return new Frame(
        new Rectangle2D.Double(
            area.getCenterX() - width / 2, area.getCenterY() - height / 2, width, height),
        widen(xScale, width / unit),
        widen(yScale, height / unit));
  }

  private static Scale widen(Scale scale, double span) {
    double extra = Math.max(0, span - scale.span()) / 2;
    return extra < 1e300 ? new Scale(scale.low() - extra, scale.high() + extra, false) : scale;
  }
}
