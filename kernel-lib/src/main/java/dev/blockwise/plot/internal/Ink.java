package dev.blockwise.plot.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.font.FontRenderContext;
import java.awt.geom.Rectangle2D;
import java.util.List;

/** The colours, strokes and lettering that all our pictures share. */
public final class Ink {
  public static final Color TEXT = new Color(0x222222);
  public static final Color MUTED = new Color(0x8A8F98);
  public static final Color GRID = new Color(0xE8E8E8);
  public static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 14);
  public static final Font NORMAL = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
  public static final Font SMALL = new Font(Font.SANS_SERIF, Font.PLAIN, 11);
  public static final BasicStroke THIN = solid(1);
  public static final BasicStroke LINE = solid(2);
  public static final BasicStroke DASHED =
      new BasicStroke(1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {6, 4}, 0);

  // Okabe and Ito's palette without its pale yellow, then three of Paul Tol's muted colours.
  private static final List<Integer> PALETTE =
      List.of(
          0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x222222, 0x882255, 0x999933,
          0x332288);
  private static final FontRenderContext MEASURE = new FontRenderContext(null, true, true);

  private Ink() {}

  public static Color colour(int index) {
    return new Color(PALETTE.get(index % PALETTE.size()));
  }

  /** A pale fill that text and lines stay legible on. Each round of the palette is darker. */
  public static Color tint(int index) {
    Color full = colour(index);
    double share = 0.22 + 0.14 * (index / PALETTE.size() % 3);
    return new Color(
        mix(full.getRed(), share), mix(full.getGreen(), share), mix(full.getBlue(), share));
  }

  private static int mix(int channel, double share) {
    return (int) Math.round(share * channel + (1 - share) * 255);
  }

  public static BasicStroke solid(float width) {
    return new BasicStroke(width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  }

  /** Clears the picture and writes its title. */
  public static void begin(Graphics2D g, String title, int width, int height) {
    g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    g.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    g.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    g.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    g.setColor(Color.WHITE);
    g.fillRect(0, 0, width, height);
    double shrink = Math.max(0.75, Math.min(1, (width - 20) / Math.max(1, width(title, TITLE))));
    Font font = TITLE.deriveFont((float) Math.floor(TITLE.getSize() * shrink));
    g.setColor(TEXT);
    write(g, shorten(title, font, width - 12), font, width / 2.0, 18, 0.5);
  }

  public static double width(String text, Font font) {
    return font.getStringBounds(text, MEASURE).getWidth();
  }

  /** The text, cut with an ellipsis if it is wider than the room. */
  public static String shorten(String text, Font font, double room) {
    double width = width(text, font);
    if (width <= room) {
      return text;
    }
    int kept = (int) Math.max(0, text.length() * room / width - 2);
    if (kept > 0 && Character.isHighSurrogate(text.charAt(kept - 1))) {
      kept--;
    }
    return text.substring(0, kept) + "…";
  }

  /** Writes text centred on y; an anchor of 0 starts it at x, 0.5 centres it, 1 ends it there. */
  public static void write(
      Graphics2D g, String text, Font font, double x, double y, double anchor) {
    if (text.isEmpty()) {
      return;
    }
    g.setFont(font);
    // Control characters have no glyph, and would make an SVG file ill-formed.
    g.drawString(
        text.replaceAll("\\p{Cntrl}", " "),
        (float) (x - anchor * width(text, font)),
        (float) (y + 0.36 * font.getSize2D()));
  }

  /** The room that small text takes when centred on a point. */
  public static Rectangle2D box(String text, double x, double y) {
    double width = width(text, SMALL) + 4;
    return new Rectangle2D.Double(x - width / 2, y - 7, width, 14);
  }

  /** Small text on a white patch, legible over lines. */
  public static void tag(Graphics2D g, String text, Rectangle2D box, Color colour) {
    g.setColor(new Color(255, 255, 255, 215));
    g.fill(box);
    g.setColor(colour);
    write(g, text, SMALL, box.getCenterX(), box.getCenterY(), 0.5);
  }
}
