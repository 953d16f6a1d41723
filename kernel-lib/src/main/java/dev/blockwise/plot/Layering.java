package dev.blockwise.plot;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Places the boxes of a diagram. A box lies one layer beyond its furthest predecessor, and a tree
 * of such predecessors orders each layer, with every parent centred over its children.
 */
final class Layering {
  private static final double WIDEST = 1_000;
  private static final double ROW_WIDTH = 860;
  private static final int LONG_CHAIN = 7;
  private static final double GAP = 10;

  private final List<Rectangle2D> boxes;
  private final List<List<Integer>> forward = new ArrayList<>();
  private final List<List<Integer>> children = new ArrayList<>();
  private final List<Integer> roots = new ArrayList<>();
  private final int[] layer;
  private final int depth;
  private final double labelRoom;
  private final boolean answers;

  /**
   * Arrows are pairs of indices of boxes; {@code labelRoom} is the width of their widest label, and
   * {@code answers} tells whether some run both ways, side by side.
   */
  Layering(List<Rectangle2D> boxes, List<int[]> arrows, double labelRoom, boolean answers) {
    this.boxes = boxes;
    this.answers = answers;
    this.labelRoom = labelRoom;
    int count = boxes.size();
    for (int i = 0; i < count; i++) {
      forward.add(new ArrayList<>());
      children.add(new ArrayList<>());
    }
    // An arrow that would close a cycle is an answer going back, and does not shape the layers.
    for (int[] arrow : arrows) {
      if (!reaches(arrow[1], arrow[0], new boolean[count])) {
        forward.get(arrow[0]).add(arrow[1]);
      }
    }
    layer = new int[count];
    assignLayers();
    depth = IntStream.of(layer).max().orElse(-1) + 1;
  }

  private boolean reaches(int from, int to, boolean[] seen) {
    if (from == to) {
      return true;
    }
    seen[from] = true;
    for (int next : forward.get(from)) {
      if (!seen[next] && reaches(next, to, seen)) {
        return true;
      }
    }
    return false;
  }

  private void assignLayers() {
    int[] parent = IntStream.generate(() -> -1).limit(layer.length).toArray();
    boolean changed = true;
    while (changed) {
      changed = false;
      for (int from = 0; from < layer.length; from++) {
        for (int to : forward.get(from)) {
          if (layer[to] <= layer[from]) {
            layer[to] = layer[from] + 1;
            parent[to] = from;
            changed = true;
          }
        }
      }
    }
    for (int i = 0; i < layer.length; i++) {
      if (parent[i] >= 0) {
        children.get(parent[i]).add(i);
      } else {
        roots.add(i);
        // An input stands just before its first use.
        layer[i] = forward.get(i).stream().mapToInt(to -> layer[to] - 1).min().orElse(0);
      }
    }
  }

  /** Moves the boxes into place, and tells whether the layers run downwards. */
  boolean arrange() {
    if (depth > LONG_CHAIN && boxes.size() <= 3 * depth) {
      wind();
      return false;
    }
    double excess = arrangeTree(true);
    if (excess > 1 && arrangeTree(false) < excess) {
      return false;
    }
    arrangeTree(true);
    return true;
  }

  private double extent(boolean horizontal) {
    return boxes.stream().mapToDouble(b -> horizontal ? b.getMaxX() : b.getMaxY()).max().orElse(0);
  }

  /** Lays the layers downwards or rightwards, and returns the size relative to a page. */
  private double arrangeTree(boolean down) {
    double[] across = new double[boxes.size()];
    double used = 0;
    for (int root : roots) {
      used += spread(root, used, across, down);
    }
    int widestFan = children.stream().mapToInt(List::size).max().orElse(0);
    double gap = down ? (labelRoom > 0 ? 84 : 34) : 50 + labelRoom;
    gap += Math.min(50, 3 * widestFan);
    double along = 0;
    for (int l = 0; l < depth; l++) {
      List<Integer> members = members(l);
      centreJoins(members, across, down);
      separate(members, across, down);
      double thickness = members.stream().mapToDouble(i -> size(i, !down)).max().orElse(0);
      for (int i : members) {
        double middle = along + thickness / 2;
        centre(i, down ? across[i] : middle, down ? middle : across[i]);
      }
      along += thickness + gap;
    }
    return Math.max(extent(true) / WIDEST, extent(false) / (1.5 * WIDEST));
  }

  /** A box alone in its layer goes to the middle of all that feed it, and its subtree follows. */
  private void centreJoins(List<Integer> members, double[] across, boolean down) {
    if (members.size() == 1) {
      int only = members.get(0);
      IntStream.range(0, layer.length)
          .filter(i -> forward.get(i).contains(only))
          .mapToDouble(i -> across[i])
          .average()
          .ifPresent(
              middle -> shift(only, Math.max(middle, size(only, down) / 2) - across[only], across));
    }
  }

  /** A subtree that followed its join may have moved onto another. */
  private void separate(List<Integer> members, double[] across, boolean down) {
    double free = Double.NEGATIVE_INFINITY;
    for (int i : members.stream().sorted(Comparator.comparingDouble(m -> across[m])).toList()) {
      shift(i, Math.max(0, free + size(i, down) / 2 - across[i]), across);
      free = across[i] + size(i, down) / 2 + GAP;
    }
  }

  private void shift(int node, double by, double[] across) {
    across[node] += by;
    children.get(node).forEach(child -> shift(child, by, across));
  }

  /** Gives a subtree a band that begins at {@code start}, and returns the band's width. */
  private double spread(int node, double start, double[] across, boolean down) {
    // Labels lie half way to the parent, where neighbouring arrows are half as far apart.
    double label = labelRoom == 0 ? 0 : down ? 1.6 * labelRoom : 36;
    double own = Math.max(size(node, down), answers ? 2 * label + 40 : label) + GAP;
    List<Integer> below = children.get(node);
    double band = 0;
    for (int child : below) {
      band += spread(child, start + band, across, down);
    }
    if (band <= own) {
      across[node] = start + band / 2;
      shift(node, (own - band) / 2, across);
      return own;
    }
    double middle = (across[below.get(0)] + across[below.get(below.size() - 1)]) / 2;
    across[node] = Math.max(start + own / 2, Math.min(start + band - own / 2, middle));
    return band;
  }

  /** Layers become cells of rows that run left to right and back, as an ox ploughs. */
  private void wind() {
    double cell = boxes.stream().mapToDouble(Rectangle2D::getWidth).max().orElse(0);
    cell += Math.max(30, labelRoom + 22);
    int columns = Math.max(2, (int) (ROW_WIDTH / cell));
    double top = 0;
    for (int first = 0; first < depth; first += columns) {
      double bottom = top;
      for (int l = first; l < Math.min(depth, first + columns); l++) {
        int column = first / columns % 2 == 0 ? l - first : columns - 1 - (l - first);
        List<Integer> members = new ArrayList<>(members(l));
        members.sort(Comparator.comparing(i -> children.get(i).isEmpty()));
        double y = top;
        for (int i : members) {
          centre(i, (column + 0.5) * cell, y + size(i, false) / 2);
          y += size(i, false) + GAP;
        }
        bottom = Math.max(bottom, y);
      }
      top = bottom + (labelRoom > 0 ? 38 : 24);
    }
  }

  private List<Integer> members(int l) {
    return IntStream.range(0, layer.length).filter(i -> layer[i] == l).boxed().toList();
  }

  private double size(int node, boolean horizontal) {
    return horizontal ? boxes.get(node).getWidth() : boxes.get(node).getHeight();
  }

  private void centre(int node, double x, double y) {
    Rectangle2D box = boxes.get(node);
    box.setRect(x - box.getWidth() / 2, y - box.getHeight() / 2, box.getWidth(), box.getHeight());
  }
}
