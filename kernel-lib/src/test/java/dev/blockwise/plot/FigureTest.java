package dev.blockwise.plot;

import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.model.Model;
import dev.blockwise.plot.internal.Ink;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.internal.chartpart.Chart;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class FigureTest {
  @TempDir Path folder;

  private static Figure figure() {
    return new Figure("title", "across", "up").size(400, 300);
  }

  private static double[] of(double... values) {
    return values;
  }

  private Set<String> texts(Chart<?, ?> chart) {
    return Drawn.texts(chart, folder).keySet();
  }

  @Test
  void aLonePointAmongUndefinedOnesIsVisible() {
    Figure figure = figure().line("", of(1, 2, 3, NaN), of(NaN, 5, POSITIVE_INFINITY, 1));
    Rectangle dot = Drawn.extent(figure, Ink.colour(0));
    assertFalse(dot.isEmpty());
    assertTrue(dot.width < 10 && dot.height < 10, dot.toString());
    assertTrue(texts(figure).containsAll(List.of("4", "5", "6")));
  }

  @Test
  void zeroOnALogAxisIsMarkedOnTheFloor() {
    Figure figure = figure().path("error", of(1, 2, 3), of(1, 1e-8, 0)).logY();
    assertTrue(texts(figure).containsAll(List.of("zero or below", "1e-8", "error")));
  }

  @Test
  void anyNumbersGiveTicksThatAreFewAndFinite() {
    double[] hard = {
      0,
      -0.0,
      1,
      -1,
      Math.nextUp(1.0),
      1e-320,
      1e-300,
      1e15,
      1e15 + 1,
      Double.MAX_VALUE,
      -Double.MAX_VALUE,
      NaN,
      POSITIVE_INFINITY,
      -POSITIVE_INFINITY
    };
    var random = new Random(7);
    for (int trial = 0; trial < 45; trial++) {
      int count = random.nextInt(4);
      double[] x = random.ints(count, 0, hard.length).mapToDouble(i -> hard[i]).toArray();
      double[] y = random.ints(count, 0, hard.length).mapToDouble(i -> hard[i]).toArray();
      Figure figure = figure().path("p", x, y).dashed("d", y, x);
      figure.getStyler().setXAxisLogarithmic(random.nextBoolean());
      figure.getStyler().setYAxisLogarithmic(random.nextBoolean());
      if (trial % 3 == 0) {
        figure.equalAspect().level("l", hard[random.nextInt(hard.length)]);
      } else if (trial % 3 == 1) {
        figure.bars("b", List.of("u", "v", "w").subList(0, count), y);
      }
      Set<String> texts = texts(figure);
      String data = Arrays.toString(x) + Arrays.toString(y) + texts;
      assertTrue(texts.contains("title") && texts.size() < 50, data);
      assertFalse(texts.contains("NaN") || texts.contains("Infinity"), data);
    }
  }

  @Test
  void aHugeSeriesKeepsItsOneSpikeAndSavesSmall() throws IOException {
    double[] x = IntStream.range(0, 500_000).asDoubleStream().toArray();
    double[] y = new double[x.length];
    y[123_457] = 1;
    Figure figure = figure().line("", x, y);
    assertTrue(Drawn.extent(figure, Ink.colour(0)).height > 180);
    assertTrue(Files.size(figure.save(folder + "/huge.svg")) < 200_000);
  }

  @Test
  void aCircleIsRoundWithEqualAspect() {
    Figure figure = figure().zeroLevel("", (x, y) -> x * x + y * y - 1, -3, 3, -2, 2).equalAspect();
    Rectangle circle = Drawn.extent(figure, Ink.colour(0));
    assertEquals(circle.width, circle.height, 2);
  }

  @Test
  void levelCurvesLieOnTheirLevels() {
    Surface.Curve curve = new Surface(Math::hypot, new Window(-2, 2, -2, 2)).curve(1.5);
    assertTrue(curve.x().length > 300);
    for (int i = 0; i < curve.x().length; i += 3) {
      assertEquals(1.5, Math.hypot(curve.x()[i], curve.y()[i]), 1e-3);
    }
    Figure partlyUndefined = figure().contours("f", (x, y) -> Math.sqrt(x) + y, -1, 4, 0, 4, 2.25);
    assertTrue(texts(partlyUndefined).contains("2.25"));
  }

  @Test
  void aRegionCoversItsShareOfThePicture() {
    Figure figure = figure().regions((x, y) -> x < 1 ? "left" : "right", 0, 4, 0, 1);
    figure.getStyler().setLegendVisible(false);
    assertEquals(
        3 * Drawn.extent(figure, Ink.tint(0)).width, Drawn.extent(figure, Ink.tint(1)).width, 8);
  }

  @Test
  void aMutedNameStaysMuted() {
    Figure figure = figure().segment("ray", 0, 0, 1, 1).muted().segment("ray", 0, 0, 1, 2);
    figure.getSeriesMap().values().forEach(s -> assertEquals(Ink.MUTED, s.getLineColor()));
  }

  @Test
  void longCategoriesTakeTwoLines() {
    List<String> names = List.of("Progressive hedging", "Nested decomposition", "ADMM");
    Set<String> texts = texts(figure().bars("solves", names, of(1, 2, 3)));
    assertTrue(texts.containsAll(List.of("Nested", "decomposition", "ADMM")), texts.toString());
  }

  @Test
  void usersTextStaysTextAndNumbersIgnoreTheLocale() {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      Set<String> texts = texts(figure().line("<b>λ & \"μ\"</b>", of(0, 0.5), of(0, 1.5)));
      assertTrue(texts.containsAll(List.of("<b>λ & \"μ\"</b>", "0.5")), texts.toString());
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void anyChartSavesAsPngAndSvg() throws IOException {
    var model = new Model("m");
    model.block("A").variable("x");
    model.subjectTo("c", "A.x <= 1");
    var plain = new XYChart(300, 200);
    plain.setTitle("plain");
    plain.addSeries("s", of(1, 2), of(3, 4));
    for (Chart<?, ?> chart : List.of(model.structure(), model.pattern(), plain)) {
      BufferedImage image = ImageIO.read(Charts.save(chart, folder.resolve("new/a.PNG")).toFile());
      assertEquals(2 * chart.getWidth(), image.getWidth());
      assertTrue(Files.readString(Charts.save(chart, folder + "/a.svg")).contains("<svg"));
    }
    assertTrue(texts(model.structure()).contains("A"));
  }

  @Test
  void aPlainChartSurvivesWhatXChartCannotDraw() {
    for (double[] y : List.of(of(1, 0), of(NaN, NaN), of(1, POSITIVE_INFINITY), of(2, 2))) {
      var plain = new XYChart(300, 200);
      plain.addSeries("s", of(1, 2), y);
      plain.getStyler().setYAxisLogarithmic(true);
      assertEquals(600, Drawn.image(plain).getWidth());
      assertTrue(texts(plain).contains("s"));
    }
  }

  @Test
  void mistakesNameTheRemedy() {
    Table words = Table.create(StringColumn.create("name", "a"));
    assertMessage(".png or .svg", () -> figure().save(folder + "/a.pdf"));
    assertMessage("2 x values and 1 y values", () -> figure().line("l", of(1, 2), of(1)));
    assertMessage("no column of numbers named \"name\"", () -> figure().line(words, "name", "y"));
    assertMessage("the smaller first", () -> figure().xRange(1, NaN));
  }

  private static void assertMessage(String part, Runnable mistake) {
    String message = assertThrows(IllegalArgumentException.class, mistake::run).getMessage();
    assertTrue(message.contains(part), message);
  }
}
