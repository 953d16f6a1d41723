package dev.blockwise.plot;

import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.knowm.xchart.internal.chartpart.Chart;

/** Saves any XChart chart, figures and diagrams among them, as PNG or SVG. */
public final class Charts {
  private static final int DENSITY = 2;

  private Charts() {}

  /** Saves in the format that the extension names, {@code .png} or {@code .svg}. */
  public static Path save(Chart<?, ?> chart, String file) {
    return save(chart, Path.of(file));
  }

  /** Saves in the format that the extension names, creating missing folders. Returns the file. */
  public static Path save(Chart<?, ?> chart, Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    if (!name.endsWith(".png") && !name.endsWith(".svg")) {
      throw new IllegalArgumentException(
          "Cannot tell the format of \"" + file + "\". End the name with .png or .svg.");
    }
    try {
      byte[] bytes = name.endsWith(".png") ? png(chart) : svg(chart);
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot write " + file + ". Choose a folder that you may write to.", e);
    }
  }

  /** The chart as a PNG image at twice its size, which is sharp on dense screens and in print. */
  public static byte[] png(Chart<?, ?> chart) {
    int width = chart.getWidth();
    int height = chart.getHeight();
    var image = new BufferedImage(DENSITY * width, DENSITY * height, BufferedImage.TYPE_INT_RGB);
    Graphics2D g = image.createGraphics();
    g.scale(DENSITY, DENSITY);
    chart.paint(g, width, height);
    g.dispose();
    var bytes = new ByteArrayOutputStream();
    try (var stream = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", stream);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static byte[] svg(Chart<?, ?> chart) throws IOException {
    var g = new VectorGraphics2D();
    chart.paint(g, chart.getWidth(), chart.getHeight());
    var bytes = new ByteArrayOutputStream();
    var page = new PageSize(0, 0, chart.getWidth(), chart.getHeight());
    new SVGProcessor().getDocument(g.getCommands(), page).writeTo(bytes);
    return bytes.toByteArray();
  }
}
