package dev.blockwise.plot.internal;

import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.XYStyler;

/** The filled cells of a matrix, coloured by kind. Rows and columns are named where names fit. */
public final class MatrixChart extends Chart<XYStyler, XYSeries> {
  /** A filled cell, counted from the top left. */
  public record Cell(int row, int column) {}

  private static final int WIDTH = 720;
  private static final double MOST_GRID_WIDTH = 540;
  private static final double MOST_GRID_HEIGHT = 420;
  private static final double LARGEST_CELL = 30;
  private static final double SMALLEST_NAMED_CELL = 12;
  private static final double LONGEST_NAME = 150;
  private static final double TITLE_ROOM = 40;
  private static final double LEGEND_ROOM = 44;

  private final List<String> rows;
  private final List<String> columns;
  private final Map<String, List<Cell>> kinds;
  private final double cellWidth;
  private final double cellHeight;

  /** The kinds take their colours in the map's order; one without cells is not in the legend. */
  public MatrixChart(
      String title, List<String> rows, List<String> columns, Map<String, List<Cell>> kinds) {
    super(WIDTH, 0, new XYStyler());
    setTitle(title);
    this.rows = rows;
    this.columns = columns;
    this.kinds = new LinkedHashMap<>(kinds);
    cellWidth = Math.min(LARGEST_CELL, MOST_GRID_WIDTH / Math.max(1, columns.size()));
    cellHeight = Math.min(LARGEST_CELL, MOST_GRID_HEIGHT / Math.max(1, rows.size()));
  }

  private static double room(List<String> names, double cell) {
    if (cell < SMALLEST_NAMED_CELL) {
      return 20;
    }
    double longest = names.stream().mapToDouble(n -> Ink.width(n, Ink.SMALL)).max().orElse(0);
    return Math.min(LONGEST_NAME, longest) + 8;
  }

  private Rectangle2D grid() {
    double width = cellWidth * columns.size();
    return new Rectangle2D.Double(
        (WIDTH - width + room(rows, cellHeight)) / 2,
        TITLE_ROOM + room(columns, cellWidth),
        width,
        cellHeight * rows.size());
  }

  @Override
  public int getHeight() {
    return (int) (grid().getMaxY() + LEGEND_ROOM);
  }

  @Override
  public void paint(Graphics2D g, int width, int height) {
    Ink.begin(g, getTitle(), width, height);
    Rectangle2D grid = grid();
    paintNames(g, rows, "constraints", cellHeight, grid, false);
    paintNames(g, columns, "variables", cellWidth, grid, true);
    double gap = Math.min(cellWidth, cellHeight) < SMALLEST_NAMED_CELL ? 0 : 1;
    int colour = 0;
    for (List<Cell> cells : kinds.values()) {
      g.setColor(Ink.colour(colour++));
      for (Cell cell : cells) {
        g.fill(
            new Rectangle2D.Double(
                grid.getX() + cell.column() * cellWidth + gap,
                grid.getY() + cell.row() * cellHeight + gap,
                Math.max(1, cellWidth - 2 * gap),
                Math.max(1, cellHeight - 2 * gap)));
      }
    }
    g.setColor(Ink.MUTED);
    g.setStroke(Ink.THIN);
    g.draw(grid);
    paintLegend(g, grid);
  }

  /** Names to the left of the rows or, turned upright, above the columns. */
  private static void paintNames(
      Graphics2D g, List<String> names, String noun, double cell, Rectangle2D grid, boolean above) {
    AffineTransform plain = g.getTransform();
    g.setColor(Ink.TEXT);
    g.translate(grid.getX(), grid.getY());
    boolean named = cell >= SMALLEST_NAMED_CELL;
    if (above == named) {
      g.rotate(-Math.PI / 2);
    }
    if (named) {
      for (int k = 0; k < names.size(); k++) {
        String name = Ink.shorten(names.get(k), Ink.SMALL, LONGEST_NAME);
        Ink.write(g, name, Ink.SMALL, above ? 6 : -6, (k + 0.5) * cell, above ? 0 : 1);
      }
    } else {
      double middle = names.size() * cell / 2;
      Ink.write(g, names.size() + " " + noun, Ink.NORMAL, above ? middle : -middle, -12, 0.5);
    }
    g.setTransform(plain);
  }

  private void paintLegend(Graphics2D g, Rectangle2D grid) {
    List<String> all = List.copyOf(kinds.keySet());
    List<String> used =
        kinds.entrySet().stream()
            .filter(kind -> !kind.getValue().isEmpty())
            .map(Map.Entry::getKey)
            .toList();
    double x = WIDTH / 2.0 - used.stream().mapToDouble(MatrixChart::entryWidth).sum() / 2;
    double y = grid.getMaxY() + LEGEND_ROOM / 2;
    for (String kind : used) {
      g.setColor(Ink.colour(all.indexOf(kind)));
      g.fill(new Rectangle2D.Double(x, y - 6, 12, 12));
      g.setColor(Ink.TEXT);
      Ink.write(g, kind, Ink.NORMAL, x + 18, y, 0);
      x += entryWidth(kind);
    }
  }

  private static double entryWidth(String kind) {
    return Ink.width(kind, Ink.NORMAL) + 36;
  }

  @Override
  public String toString() {
    return getTitle()
        + kinds.entrySet().stream()
            .map(kind -> kind.getKey() + ": " + Numbers.count(kind.getValue().size(), "cell"))
            .collect(Collectors.joining(", ", " (", ")"));
  }
}
