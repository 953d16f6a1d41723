package dev.blockwise.method.controllines;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The settings of the stepped coordinates round one setting, as many as a budget allows.
 *
 * @param complete whether these are all the settings that there are
 */
record Neighbours(List<double[]> controls, boolean complete) {
  static Neighbours of(List<Axis> axes, double[] centre, int budget) {
    int radius = budget;
    while (radius > 0 && count(window(axes, centre, radius)) > budget) {
      radius = radius * 7 / 8;
    }
    if (radius == 0) {
      return new Neighbours(pairs(axes, centre), false);
    }
    List<Axis> window = window(axes, centre, radius);
    boolean complete =
        window.stream()
            .filter(Axis::isStepped)
            .allMatch(a -> a.from() == a.lower() && a.to() == a.upper());
    return new Neighbours(Axis.combinations(window.stream().map(Axis::values).toList()), complete);
  }

  private static List<Axis> window(List<Axis> axes, double[] centre, int radius) {
    return IntStream.range(0, centre.length)
        .mapToObj(
            j ->
                axes.get(j)
                    .over(
                        centre[j] - radius * axes.get(j).step(),
                        centre[j] + radius * axes.get(j).step()))
        .toList();
  }

  private static double count(List<Axis> window) {
    return window.stream().mapToDouble(Axis::count).reduce(1, (a, b) -> a * b);
  }

  /** One step in one or two coordinates, which lets one variable give way to another. */
  private static List<double[]> pairs(List<Axis> axes, double[] centre) {
    List<Axis> window = window(axes, centre, 1);
    List<double[]> controls = new ArrayList<>();
    for (int i = 0; i < centre.length; i++) {
      for (int j = i; j < centre.length; j++) {
        for (double[] pair :
            Axis.combinations(List.of(window.get(i).values(), window.get(j).values()))) {
          if (pair[0] != centre[i] && pair[1] != centre[j] && (i < j || pair[0] == pair[1])) {
            double[] control = centre.clone();
            control[i] = pair[0];
            control[j] = pair[1];
            controls.add(control);
          }
        }
      }
    }
    return controls;
  }
}
