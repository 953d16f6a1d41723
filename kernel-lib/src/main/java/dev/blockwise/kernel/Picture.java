package dev.blockwise.kernel;

import dev.blockwise.plot.Charts;
import dev.blockwise.plot.Figure;
import java.util.Arrays;
import java.util.Base64;
import java.util.Objects;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.internal.chartpart.Chart;

/** A chart as a PNG image, with the size at which to show it: half of its pixels each way. */
record Picture(String base64, int width, int height, String description) {
  static Picture of(Chart<?, ?> chart) {
    Chart<?, ?> drawn =
        chart instanceof XYChart plain && !(chart instanceof Figure) && defeatsXChart(plain)
            ? asFigure(plain)
            : chart;
    boolean describesItself = chart.getClass().getName().startsWith("dev.blockwise.");
    return new Picture(
        Base64.getEncoder().encodeToString(Charts.png(drawn)),
        drawn.getWidth(),
        drawn.getHeight(),
        describesItself ? chart.toString() : "Chart \"" + chart.getTitle() + "\"");
  }

  /** XChart throws on zero on a log axis, and can hang on values that are not finite. */
  private static boolean defeatsXChart(XYChart chart) {
    return chart.getSeriesMap().values().stream()
        .anyMatch(
            series ->
                !drawable(series.getXData(), chart.getStyler().isXAxisLogarithmic())
                    || !drawable(series.getYData(), chart.getStyler().isYAxisLogarithmic()));
  }

  private static boolean drawable(double[] values, boolean logarithmic) {
    return Arrays.stream(values).allMatch(v -> Double.isFinite(v) && (v > 0 || !logarithmic));
  }

  private static Figure asFigure(XYChart chart) {
    Figure figure = new Figure(chart.getTitle(), chart.getXAxisTitle(), chart.getYAxisTitle());
    for (XYSeries series : chart.getSeriesMap().values()) {
      XYSeriesRenderStyle style =
          Objects.requireNonNullElse(
              series.getXYSeriesRenderStyle(), chart.getStyler().getDefaultSeriesRenderStyle());
      if (style == XYSeriesRenderStyle.Scatter) {
        figure.points(series.getName(), series.getXData(), series.getYData());
      } else {
        figure.line(series.getName(), series.getXData(), series.getYData());
      }
    }
    if (chart.getStyler().isXAxisLogarithmic()) {
      figure.logX();
    }
    return chart.getStyler().isYAxisLogarithmic() ? figure.logY() : figure;
  }
}
