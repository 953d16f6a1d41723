package dev.blockwise.plot;

import dev.blockwise.plot.internal.Ink;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Texts beside points, each on the first side where it covers no other. */
final class Labels implements Layer {
  record Label(String text, double x, double y) {}

  private static final int[][] SIDES = {{1, -1}, {1, 1}, {-1, -1}, {-1, 1}, {0, -2}, {0, 2}};

  private final List<Label> labels = new ArrayList<>();

  void add(String text, double x, double y) {
    labels.add(new Label(text, x, y));
  }

  @Override
  public void cover(Scale.Extent x, Scale.Extent y) {
    for (Label label : labels) {
      x.include(label.x());
      y.include(label.y());
    }
  }

  @Override
  public void paint(Graphics2D g, Frame frame) {
    places(frame).forEach((label, place) -> Ink.tag(g, label.text(), place, Ink.TEXT));
  }

  /** Where each label that is in view goes. */
  Map<Label, Rectangle2D> places(Frame frame) {
    Map<Label, Rectangle2D> taken = new LinkedHashMap<>();
    for (Label label : labels) {
      double x = frame.x(label.x());
      double y = frame.y(label.y());
      if (frame.shows(x, y)) {
        double reach = Ink.width(label.text(), Ink.SMALL) / 2 + 7;
        List<Rectangle2D> places = new ArrayList<>();
        for (int[] side : SIDES) {
          places.add(Ink.box(label.text(), x + side[0] * reach, y + side[1] * 10));
        }
        Rectangle2D place =
            places.stream()
                .filter(frame.area()::contains)
                .filter(box -> taken.values().stream().noneMatch(box::intersects))
                .findFirst()
                .orElse(places.get(0));
        taken.putIfAbsent(label, place);
      }
    }
    return taken;
  }

  @Override
  public void explain(Legend legend) {
    // A label explains itself.
  }
}
