package dev.blockwise.method.controllines;

import dev.blockwise.plot.internal.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The paper's search: cut each interval at four points, try all combinations, shrink. */
final class GoldenSection implements Stage {
  /** A line of the grid, and its bundle: its own point, then those of its ring. */
  private record Cell(double[] control, List<Trial> bundle) {}

  private static final double HAND_OVER = 1e-3;

  private final Survey survey;
  private final Settings settings;
  private final List<Quadric> fits = new ArrayList<>();
  private Lines lines;
  private List<Axis> intervals;
  private boolean scattered;
  private boolean done;

  GoldenSection(Survey survey) {
    this.survey = survey;
    settings = survey.settings;
    lines = survey.papersLines();
    intervals = lines.axes();
    scattered = settings.randomLines() == 0;
  }

  @Override
  public Told step() {
    if (!scattered) {
      return scatter();
    }
    List<Axis> searched = intervals;
    List<double[]> sections = searched.stream().map(Axis::section).toList();
    List<Cell> grid =
        Axis.combinations(sections).stream().filter(this::exists).map(this::cell).toList();
    Cell best = Collections.min(grid, cellOrder());
    Map<String, Double> columns = columns(searched, best);
    String fitted = settings.variant() == Variant.FITTED ? fit(grid) : "";
    String next = done ? "" : isExhausted() ? raiseTotal(best.control()) : shrink(best.control());
    return new Told(
        "section",
        columns,
        () ->
            "The golden section gives %s. The best of the %s is %s. %s%s"
                .formatted(
                    list(
                        k ->
                            Arrays.stream(sections.get(k))
                                .mapToObj(v -> Numbers.format(v, 5))
                                .collect(
                                    Collectors.joining(", ", searched.get(k).name() + " = ", ""))),
                    Numbers.count(grid.size(), "line"),
                    survey.describe(best.bundle().get(0)),
                    fitted,
                    next));
  }

  private boolean exists(double[] control) {
    return !(lines instanceof Rays rays) || rays.isOnPlane(control);
  }

  private Cell cell(double[] control) {
    List<Trial> bundle = new ArrayList<>(List.of(survey.visit("section", lines, control)));
    if (lines instanceof Rays rays && settings.bundleRadius() > 0) {
      double radius = (double) settings.bundleRadius() * rays.total() / settings.firstTotal();
      rays.ring(control, radius).forEach(u -> bundle.add(survey.visit("bundle", lines, u)));
    }
    return new Cell(control, bundle);
  }

  private Comparator<Cell> cellOrder() {
    return Comparator.comparingDouble((Cell cell) -> cell.bundle().get(0).violation())
        .thenComparingDouble(cell -> scores(cell).average().orElse(0));
  }

  private DoubleStream scores(Cell cell) {
    return cell.bundle().stream().filter(Trial::isFeasible).mapToDouble(survey.scores::of);
  }

  private String shrink(double[] best) {
    List<Axis> old = intervals;
    intervals =
        IntStream.range(0, best.length).mapToObj(k -> old.get(k).shrunkAround(best[k])).toList();
    return "Next come " + ranges() + ".";
  }

  /** Whether every interval is down to neighbouring grid values, or to the tolerance. */
  private boolean isExhausted() {
    List<Axis> whole = lines.axes();
    return IntStream.range(0, whole.size())
        .allMatch(
            k -> {
              Axis interval = intervals.get(k);
              // By default the safeguards get the remaining digits, with fewer points.
              double enough =
                  settings.published()
                      ? settings.tolerance() * whole.get(k).scale(interval.to())
                      : Math.max(settings.tolerance(), HAND_OVER) * whole.get(k).width();
              double fine = interval.isStepped() ? 0 : enough;
              return interval.count() <= 4
                  || interval.width() <= Math.max(fine, 16 * Math.ulp(interval.to()));
            });
  }

  private String raiseTotal(double[] best) {
    if (!(lines instanceof Rays rays) || rays.total() >= settings.lastTotal() || best.length == 0) {
      done = true;
      return "The intervals can shrink no further.";
    }
    int total = (int) Math.min(10L * rays.total(), settings.lastTotal());
    double factor = (double) total / rays.total();
    lines = rays.withTotal(total);
    intervals = around(Arrays.stream(best).map(u -> u * factor).toArray(), axis -> factor);
    return "The whole points have run out, so N is raised to " + total + ": " + ranges() + ".";
  }

  /** Random lines, of which the best one's neighbourhood becomes the first intervals. */
  private Told scatter() {
    SplittableRandom random = settings.random(survey.iteration());
    List<Cell> cells = new ArrayList<>();
    for (int k = 0; k < settings.randomLines(); k++) {
      double[] control =
          lines instanceof Rays rays
              ? rays.random(random)
              : intervals.stream().mapToDouble(axis -> axis.random(random)).toArray();
      cells.add(new Cell(control, List.of(survey.visit("random", lines, control))));
    }
    Cell best = Collections.min(cells, cellOrder());
    Map<String, Double> columns = columns(intervals, best);
    double spacing = Math.pow(cells.size(), -1.0 / Math.max(1, intervals.size()));
    intervals = around(best.control(), axis -> 3 * spacing * axis.width() + axis.step());
    scattered = true;
    String story =
        "The best of %s is %s. The golden section begins round it, with %s."
            .formatted(
                Numbers.count(cells.size(), "random line"),
                survey.describe(best.bundle().get(0)),
                ranges());
    return new Told("random", columns, () -> story);
  }

  private List<Axis> around(double[] centre, ToDoubleFunction<Axis> radius) {
    List<Axis> around = new ArrayList<>();
    for (Axis axis : lines.axes()) {
      double middle = centre[around.size()];
      double half = radius.applyAsDouble(axis);
      around.add(axis.over(middle - half, middle + half));
    }
    return around;
  }

  /** Equation (4). The paper fits once; the default goes on until the fit is exact. */
  private String fit(List<Cell> grid) {
    List<Trial> samples = grid.stream().map(cell -> cell.bundle().get(0)).toList();
    var fit = new Quadric(intervals, samples, survey.scores::of, !settings.published());
    Trial tried = survey.visit("fit", lines, fit.stationaryPoint());
    fits.add(fit);
    done = settings.published() || (fit.isExact() && tried.isFeasible() && fit.hasMinimum());
    return "The quadratic fitted to them has %s, which gives %s. "
        .formatted(
            fit.hasMinimum() ? "a minimum" : "no single minimum, only a stationary point",
            survey.describe(tried))
        .replace("minimum", survey.problem.maximizes() ? "maximum" : "minimum");
  }

  /** The fit to the first grid, if there is one. */
  Optional<Quadric> firstFit() {
    return fits.stream().findFirst();
  }

  private Map<String, Double> columns(List<Axis> searched, Cell best) {
    Map<String, Double> columns = new LinkedHashMap<>();
    if (lines instanceof Rays rays) {
      columns.put("N", (double) rays.total());
    }
    for (Axis axis : searched) {
      columns.put(axis.name() + " from", axis.from());
      columns.put(axis.name() + " to", axis.to());
    }
    if (settings.bundleRadius() > 0) {
      DoubleSummaryStatistics bundle =
          scores(best).map(survey.problem::reported).summaryStatistics();
      boolean any = bundle.getCount() > 0;
      columns.put("bundle min", any ? bundle.getMin() : Double.NaN);
      columns.put("bundle mean", any ? bundle.getAverage() : Double.NaN);
      columns.put("bundle max", any ? bundle.getMax() : Double.NaN);
    }
    return columns;
  }

  private String ranges() {
    return list(
        k ->
            "%s from %s to %s"
                .formatted(
                    intervals.get(k).name(),
                    Numbers.format(intervals.get(k).from(), 5),
                    Numbers.format(intervals.get(k).to(), 5)));
  }

  private String list(IntFunction<String> item) {
    return intervals.isEmpty()
        ? "nothing to choose"
        : IntStream.range(0, intervals.size()).mapToObj(item).collect(Collectors.joining(" and "));
  }

  @Override
  public boolean isDone() {
    return done;
  }
}
