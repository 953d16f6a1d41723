package dev.blockwise.plot;

import dev.blockwise.plot.internal.Ink;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RoundRectangle2D;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** A diagram laid out and ready to paint. */
final class DiagramPainter {
  private record Tag(String text, Rectangle2D box) {}

  private static final Color PLAIN = new Color(0xF5F6F8);
  private static final int LINE_HEIGHT = 15;
  private static final int WRAP = 190;
  private static final int MOST_LINES = 10;
  private static final int MARGIN = 16;
  private static final int TITLE_HEIGHT = 38;
  private static final int LARGEST = 2_400;

  private final List<List<String>> texts = new ArrayList<>();
  private final List<Color> fills = new ArrayList<>();
  private final List<Rectangle2D> boxes = new ArrayList<>();
  private final List<Arrow> arrows = new ArrayList<>();
  private final List<Tag> tags = new ArrayList<>();
  private final Legend legend = new Legend();
  private final Rectangle2D bounds;
  private final double zoom;

  DiagramPainter(List<Diagram.Node> nodes, List<Diagram.Edge> edges, Map<String, Integer> tints) {
    List<String> ids = nodes.stream().map(Diagram.Node::id).toList();
    for (Diagram.Node node : nodes) {
      List<String> lines = wrap(node.label());
      double width = lines.stream().mapToDouble(l -> Ink.width(l, Ink.NORMAL)).max().orElse(0);
      Integer tint = tints.get(node.category());
      texts.add(lines);
      fills.add(tint == null ? PLAIN : Ink.tint(tint));
      boxes.add(
          new Rectangle2D.Double(
              0, 0, Math.max(22, width + 12), Math.max(1, lines.size()) * LINE_HEIGHT + 9));
    }
    tints.forEach((category, tint) -> legend.addSwatch(category, Ink.tint(tint)));
    List<int[]> ends =
        edges.stream().map(e -> new int[] {ids.indexOf(e.from()), ids.indexOf(e.to())}).toList();
    List<String> labels = edges.stream().map(e -> Ink.shorten(e.label(), Ink.SMALL, WRAP)).toList();
    double labelRoom = labels.stream().mapToDouble(l -> Ink.width(l, Ink.SMALL)).max().orElse(0);
    boolean answers = ends.stream().anyMatch(end -> isAnswered(end, ends));
    route(ends, labels, new Layering(boxes, ends, labelRoom, answers).arrange());

    bounds = boxes.isEmpty() ? new Rectangle2D.Double() : boxes.get(0).getBounds2D();
    boxes.forEach(bounds::add);
    arrows.forEach(arrow -> bounds.add(arrow.bounds()));
    tags.forEach(tag -> bounds.add(tag.box()));
    zoom = Math.min(1, LARGEST / Math.max(1, Math.max(bounds.getWidth(), bounds.getHeight())));
  }

  private void route(List<int[]> ends, List<String> labels, boolean downwards) {
    Map<List<Integer>, Integer> drawn = new HashMap<>();
    for (int e = 0; e < ends.size(); e++) {
      int from = ends.get(e)[0];
      int to = ends.get(e)[1];
      boolean answered = isAnswered(ends.get(e), ends);
      int twins = drawn.merge(List.of(from, to), 1, Integer::sum) - (answered ? 0 : 1);
      List<Rectangle2D> others = new ArrayList<>(boxes);
      others.removeAll(List.of(boxes.get(from), boxes.get(to)));
      others.replaceAll(DiagramPainter::withClearance);
      Arrow arrow =
          from == to
              ? Arrow.loop(boxes.get(from))
              : Arrow.between(boxes.get(from), boxes.get(to), 12 * twins, downwards, others);
      arrows.add(arrow);
      if (!labels.get(e).isBlank()) {
        tags.add(from == to ? tagBeside(labels.get(e), arrow) : tag(labels.get(e), arrow));
      }
    }
  }

  /** An arrow that grazes a box seems to belong to it. */
  private static Rectangle2D withClearance(Rectangle2D box) {
    return new Rectangle2D.Double(box.getX() - 8, box.getY(), box.getWidth() + 16, box.getHeight());
  }

  private static boolean isAnswered(int[] arrow, List<int[]> all) {
    return arrow[0] != arrow[1]
        && all.stream().anyMatch(other -> other[0] == arrow[1] && other[1] == arrow[0]);
  }

  /** A loop is too small to carry its label. */
  private static Tag tagBeside(String text, Arrow loop) {
    Point2D tip = loop.at(0.5);
    return new Tag(
        text, Ink.box(text, tip.getX() + Ink.width(text, Ink.SMALL) / 2 + 5, tip.getY()));
  }

  /** The label goes to the first place along its arrow where it covers nothing. */
  private Tag tag(String text, Arrow arrow) {
    List<Rectangle2D> places =
        DoubleStream.of(0.5, 0.66, 0.33, 0.8, 0.2)
            .mapToObj(arrow::at)
            .map((Point2D point) -> Ink.box(text, point.getX(), point.getY()))
            .toList();
    return new Tag(
        text,
        places.stream()
            .filter(place -> boxes.stream().noneMatch(place::intersects))
            .filter(place -> tags.stream().noneMatch(tag -> tag.box().intersects(place)))
            .findFirst()
            .orElse(places.get(0)));
  }

  private static List<String> wrap(String label) {
    List<String> lines = new ArrayList<>();
    for (String given : label.lines().limit(MOST_LINES + 1L).toList()) {
      String line = "";
      for (String word : given.split(" ", 200)) {
        String longer = line.isEmpty() ? word : line + " " + word;
        if (!line.isEmpty() && Ink.width(longer, Ink.NORMAL) > WRAP) {
          lines.add(line);
          longer = word;
        }
        line = longer;
      }
      lines.add(line);
    }
    if (lines.size() > MOST_LINES) {
      lines.subList(MOST_LINES - 1, lines.size()).clear();
      lines.add("…");
    }
    return lines.stream().map(line -> Ink.shorten(line, Ink.NORMAL, 1.5 * WRAP)).toList();
  }

  int width(String title) {
    double least = Math.max(360, Math.min(900, Ink.width(title, Ink.TITLE)));
    return (int) Math.max(least, zoom * bounds.getWidth()) + 2 * MARGIN;
  }

  int height(int width) {
    return TITLE_HEIGHT + (int) (zoom * bounds.getHeight()) + MARGIN + legend.height(width) + 4;
  }

  void paint(Graphics2D g, String title, int width, int height) {
    Ink.begin(g, title, width, height);
    legend.paint(g, width, height - legend.height(width) - 6);
    AffineTransform page = g.getTransform();
    g.translate(width / 2.0, TITLE_HEIGHT);
    g.scale(zoom, zoom);
    g.translate(-bounds.getCenterX(), -bounds.getMinY());
    arrows.forEach(arrow -> arrow.paint(g));
    for (int i = 0; i < boxes.size(); i++) {
      paintBox(g, boxes.get(i), fills.get(i), texts.get(i));
    }
    tags.forEach(tag -> Ink.tag(g, tag.text(), tag.box(), Ink.TEXT));
    g.setTransform(page);
  }

  private static void paintBox(Graphics2D g, Rectangle2D box, Color fill, List<String> lines) {
    var shape =
        new RoundRectangle2D.Double(box.getX(), box.getY(), box.getWidth(), box.getHeight(), 8, 8);
    g.setColor(fill);
    g.fill(shape);
    g.setColor(Ink.MUTED);
    g.setStroke(Ink.THIN);
    g.draw(shape);
    g.setColor(Ink.TEXT);
    for (int i = 0; i < lines.size(); i++) {
      double y = box.getCenterY() + (i - (lines.size() - 1) / 2.0) * LINE_HEIGHT;
      Ink.write(g, lines.get(i), Ink.NORMAL, box.getCenterX(), y, 0.5);
    }
  }
}
