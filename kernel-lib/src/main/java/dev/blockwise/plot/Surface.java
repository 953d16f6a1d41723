package dev.blockwise.plot;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A function of two variables sampled on a grid, and its level curves by marching squares. */
final class Surface {
  /** Segments as triples: two ends, then a NaN gap. */
  record Curve(double level, double[] x, double[] y) {}

  private static final int CELLS = 100;
  private static final int[] CORNER_X = {0, 1, 1, 0};
  private static final int[] CORNER_Y = {0, 0, 1, 1};
  private static final double[] QUANTILES = {0.02, 0.08, 0.18, 0.3, 0.44, 0.58, 0.72, 0.85, 0.95};

  private final Window window;
  private final double[][] values = new double[CELLS + 1][CELLS + 1];

  Surface(DoubleBinaryOperator function, Window window) {
    this.window = window;
    for (int i = 0; i <= CELLS; i++) {
      for (int j = 0; j <= CELLS; j++) {
        values[i][j] =
            function.applyAsDouble(window.x((double) i / CELLS), window.y((double) j / CELLS));
      }
    }
  }

  /** Round levels at quantiles of the samples, which spread well over a ravine too. */
  double[] levels() {
    double[] sorted =
        Arrays.stream(values).flatMapToDouble(Arrays::stream).filter(Double::isFinite).toArray();
    if (sorted.length == 0) {
      return sorted;
    }
    Arrays.sort(sorted);
    double[] raw = Arrays.stream(QUANTILES).map(q -> sorted[(int) (q * sorted.length)]).toArray();
    return IntStream.range(0, raw.length)
        .mapToDouble(k -> round(raw[k], k == 0 ? raw[1] - raw[0] : raw[k] - raw[k - 1]))
        .distinct()
        .toArray();
  }

  private static double round(double value, double gap) {
    if (!(gap > 0) || Double.isInfinite(gap)) {
      return value;
    }
    int decimals = -(int) Math.floor(Math.log10(gap));
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).doubleValue();
  }

  Curve curve(double level) {
    DoubleStream.Builder x = DoubleStream.builder();
    DoubleStream.Builder y = DoubleStream.builder();
    for (int i = 0; i < CELLS; i++) {
      for (int j = 0; j < CELLS; j++) {
        if (!Double.isFinite(
            values[i][j] + values[i + 1][j] + values[i + 1][j + 1] + values[i][j + 1])) {
          continue;
        }
        int crossings = 0;
        for (int from = 0; from < 4; from++) {
          int to = (from + 1) % 4;
          double a = values[i + CORNER_X[from]][j + CORNER_Y[from]];
          double b = values[i + CORNER_X[to]][j + CORNER_Y[to]];
          if ((a > level) != (b > level)) {
            double t = (level - a) / (b - a);
            x.add(window.x((i + CORNER_X[from] + t * (CORNER_X[to] - CORNER_X[from])) / CELLS));
            y.add(window.y((j + CORNER_Y[from] + t * (CORNER_Y[to] - CORNER_Y[from])) / CELLS));
            if (++crossings % 2 == 0) {
              x.add(Double.NaN);
              y.add(Double.NaN);
            }
          }
        }
      }
    }
    return new Curve(level, x.build().toArray(), y.build().toArray());
  }
}
