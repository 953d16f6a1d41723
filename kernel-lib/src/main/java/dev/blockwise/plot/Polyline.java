package dev.blockwise.plot;

import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A series in pixels. A point with a NaN coordinate is a gap. */
record Polyline(double[] x, double[] y) {
  private static final int MOST_POINTS = 12_000;
  private static final int RUNS = 1_500;

  static Polyline of(double[] x, double[] y, Frame frame) {
    return new Polyline(
        Arrays.stream(x).map(frame::x).toArray(), Arrays.stream(y).map(frame::y).toArray());
  }

  boolean has(int i) {
    return i >= 0 && i < x.length && !Double.isNaN(x[i]) && !Double.isNaN(y[i]);
  }

  /** Few enough points to draw quickly, with every extreme kept. */
  Polyline thinned() {
    if (x.length <= MOST_POINTS) {
      return this;
    }
    // Runs within one column of pixels lose nothing visible. A scribble has no such runs.
    Polyline byColumn = extremesOfRuns(1);
    return byColumn.x.length <= MOST_POINTS ? byColumn : extremesOfRuns(x.length / RUNS);
  }

  private Polyline extremesOfRuns(int shortestRun) {
    IntStream.Builder kept = IntStream.builder();
    int start = 0;
    while (start < x.length) {
      int end = Math.min(x.length, start + shortestRun);
      while (end < x.length && Math.floor(x[end]) == Math.floor(x[start])) {
        end++;
      }
      int[] picks = extremes(start, end);
      Arrays.sort(picks);
      for (int k = 0; k < picks.length; k++) {
        if (k == 0 || picks[k] != picks[k - 1]) {
          kept.add(picks[k]);
        }
      }
      start = end;
    }
    int[] indices = kept.build().toArray();
    return new Polyline(
        Arrays.stream(indices).mapToDouble(i -> x[i]).toArray(),
        Arrays.stream(indices).mapToDouble(i -> y[i]).toArray());
  }

  private int[] extremes(int start, int end) {
    int[] picks = {start, start, start, start, start, end - 1};
    for (int i = start; i < end; i++) {
      if (has(i)) {
        picks[0] = has(picks[0]) && x[picks[0]] <= x[i] ? picks[0] : i;
        picks[1] = has(picks[1]) && x[picks[1]] >= x[i] ? picks[1] : i;
        picks[2] = has(picks[2]) && y[picks[2]] <= y[i] ? picks[2] : i;
        picks[3] = has(picks[3]) && y[picks[3]] >= y[i] ? picks[3] : i;
      }
    }
    return picks;
  }

  /** The part inside an area. Java2D would work through every dash of a line far outside it. */
  Path2D clippedTo(Rectangle2D area) {
    var path = new Path2D.Double();
    boolean joined = false;
    for (int i = 1; i < x.length; i++) {
      double dx = x[i] - x[i - 1];
      double dy = y[i] - y[i - 1];
      double[] part = {0, 1};
      narrow(part, x[i - 1], dx, area.getMinX() - 0.5, area.getMaxX() + 0.5);
      narrow(part, y[i - 1], dy, area.getMinY() - 0.5, area.getMaxY() + 0.5);
      boolean visible = has(i - 1) && has(i) && part[0] <= part[1];
      if (visible) {
        if (!joined) {
          path.moveTo(x[i - 1] + part[0] * dx, y[i - 1] + part[0] * dy);
        }
        path.lineTo(x[i - 1] + part[1] * dx, y[i - 1] + part[1] * dy);
      }
      joined = visible && part[1] == 1;
    }
    return path;
  }

  /** One axis of Liang and Barsky's clipping. */
  private static void narrow(double[] part, double start, double change, double low, double high) {
    if (change != 0) {
      double a = (low - start) / change;
      double b = (high - start) / change;
      part[0] = Math.max(part[0], Math.min(a, b));
      part[1] = Math.min(part[1], Math.max(a, b));
    } else if (start < low || start > high) {
      part[1] = -1;
    }
  }
}
