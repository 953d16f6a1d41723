package dev.blockwise.plot;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.knowm.xchart.internal.chartpart.Chart;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** Reads back what a chart drew. */
final class Drawn {
  /** Where a text begins. */
  record Place(double x, double y) {}

  private Drawn() {}

  static BufferedImage image(Chart<?, ?> chart) {
    try {
      return ImageIO.read(new ByteArrayInputStream(Charts.png(chart)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The box round the pixels of a colour, in the chart's own units; empty if there are none. */
  static Rectangle extent(Chart<?, ?> chart, Color colour) {
    var image = new BufferedImage(chart.getWidth(), chart.getHeight(), BufferedImage.TYPE_INT_RGB);
    chart.paint(image.createGraphics(), chart.getWidth(), chart.getHeight());
    var extent = new Rectangle(0, 0, -1, -1);
    for (int y = 0; y < image.getHeight(); y++) {
      for (int x = 0; x < image.getWidth(); x++) {
        if (image.getRGB(x, y) == colour.getRGB()) {
          extent.add(new Rectangle(x, y, 1, 1));
        }
      }
    }
    return extent;
  }

  /** The texts of the chart's SVG file, which must be well-formed. */
  static Map<String, Place> texts(Chart<?, ?> chart, Path folder) {
    try {
      var factory = DocumentBuilderFactory.newInstance();
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      Path file = Charts.save(chart, folder.resolve("chart.svg"));
      NodeList nodes =
          factory.newDocumentBuilder().parse(file.toFile()).getElementsByTagName("text");
      Map<String, Place> texts = new LinkedHashMap<>();
      for (int i = 0; i < nodes.getLength(); i++) {
        var text = (Element) nodes.item(i);
        texts.put(
            text.getTextContent(),
            new Place(
                Double.parseDouble(text.getAttribute("x")),
                Double.parseDouble(text.getAttribute("y"))));
      }
      return texts;
    } catch (IOException | SAXException | ParserConfigurationException e) {
      throw new AssertionError(e);
    }
  }
}
