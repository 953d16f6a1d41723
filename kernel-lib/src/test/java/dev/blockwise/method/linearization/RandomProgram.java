package dev.blockwise.method.linearization;

import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import dev.blockwise.solve.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A convex quadratic program in blocks with a planted optimum. The point and the multipliers are
 * drawn first, and the costs and sides follow from the Karush-Kuhn-Tucker conditions, so the answer
 * owes nothing to any solver.
 */
final class RandomProgram {
  /** What to put in besides strictly convex blocks and coupling rows. */
  enum Feature {
    /** No quadratic terms. */
    LINEAR,
    /** Duplicate rows, and active constraints whose multiplier is zero. */
    DEGENERATE,
    /** Variables in the root that the blocks' rows use. */
    COMMON,
    /** Squares in the objective that join the blocks. */
    TIED,
    /** Rows whose units differ by up to a million. */
    SCALED
  }

  private record Line(double low, double[] a, double high) {}

  private final Random random;
  private final Set<Feature> features;
  private final int[] first;
  private final int size;
  private final double[] planted;
  private final double[] lower;
  private final double[] upper;
  private final double[] cost;
  private final List<double[]> squares = new ArrayList<>();
  private final List<Line> rows = new ArrayList<>();

  RandomProgram(long seed, Set<Feature> features) {
    this.random = new Random(new SplittableRandom(seed).nextLong());
    this.features = features;
    first = new int[3 + random.nextInt(5)];
    first[0] = features.contains(Feature.COMMON) ? 1 + random.nextInt(2) : 0;
    for (int b = 1; b < first.length; b++) {
      first[b] = first[b - 1] + 2 + random.nextInt(4);
    }
    size = first[first.length - 1];
    planted = random.doubles(size, -3, 3).toArray();
    lower = new double[size];
    upper = new double[size];
    cost = new double[size];
    for (int j = 0; j < size; j++) {
      Line bound = plant(vector(j, j + 1, () -> 1), 0.25);
      lower[j] = bound.low();
      upper[j] = bound.high();
    }
    addSquares(0, first[0], first[0]);
    for (int b = 0; b + 1 < first.length; b++) {
      addSquares(first[b], first[b + 1], first[b + 1] - first[b] + 1);
      for (int k = random.nextInt(features.contains(Feature.DEGENERATE) ? 5 : 2); k > 0; k--) {
        double[] a = vector(first[b], first[b + 1], random::nextGaussian);
        System.arraycopy(vector(0, first[0], random::nextGaussian), 0, a, 0, first[0]);
        addRow(a);
      }
    }
    for (int k = 1 + random.nextInt(3); k > 0; k--) {
      addRow(vector(0, size, random::nextGaussian));
    }
    addSquares(0, size, features.contains(Feature.TIED) ? 2 : 0);
  }

  private double[] vector(int from, int to, DoubleSupplier entry) {
    return IntStream.range(0, size)
        .mapToDouble(j -> from <= j && j < to ? entry.getAsDouble() : 0)
        .toArray();
  }

  private void addSquares(int from, int to, int count) {
    for (int k = 0; k < count && !features.contains(Feature.LINEAR); k++) {
      double[] v = vector(from, to, random::nextGaussian);
      squares.add(v);
      add(cost, -dot(v, planted), v);
    }
  }

  private void addRow(double[] a) {
    Line row = plant(a, 0.6);
    boolean twice = features.contains(Feature.DEGENERATE) && random.nextInt(3) == 0;
    for (int copy = 0; copy < (twice ? 2 : 1); copy++) {
      double unit = features.contains(Feature.SCALED) ? Math.pow(10, random.nextInt(7) - 3) : 1;
      rows.add(
          new Line(
              unit * row.low(),
              DoubleStream.of(a).map(v -> unit * v).toArray(),
              unit * row.high()));
    }
  }

  /** Sides for a constraint, which is active at the planted point with this probability. */
  private Line plant(double[] a, double chance) {
    double value = dot(a, planted);
    boolean active = random.nextDouble() < chance;
    boolean weak = features.contains(Feature.DEGENERATE) && random.nextInt(3) == 0;
    double sign = random.nextBoolean() ? 1 : -1;
    add(cost, active && !weak ? -sign * (0.2 + 3 * random.nextDouble()) : 0, a);
    double near = active ? 0 : 0.2 + 2 * random.nextDouble();
    int kind = random.nextInt(5);
    double far =
        kind == 0 && active
            ? 0
            : kind < 3 ? 0.5 + 5 * random.nextDouble() : Double.POSITIVE_INFINITY;
    return sign > 0
        ? new Line(value - far, a, value + near)
        : new Line(value - near, a, value + far);
  }

  int rowCount() {
    return rows.size();
  }

  double optimum() {
    return dot(cost, planted)
        + squares.stream().mapToDouble(v -> Math.pow(dot(v, planted), 2) / 2).sum();
  }

  Model model() {
    return shifted(0, 0);
  }

  /** The model with this much added to the sides of one row. Row i is named "r" + i. */
  Model shifted(int row, double shift) {
    var model = new Model("random");
    Expr[] x = new Expr[size];
    Block owner = model;
    for (int j = 0; j < size; j++) {
      owner = Arrays.binarySearch(first, j) >= 0 ? model.block("b" + j) : owner;
      x[j] = owner.variable("x" + j, lower[j], upper[j]);
    }
    Function<double[], Expr> linear =
        a ->
            Expr.sum(
                IntStream.range(0, size)
                    .filter(j -> a[j] != 0)
                    .mapToObj(j -> x[j].times(a[j]))
                    .toList());
    model.minimize(linear.apply(cost).plus(Expr.sum(squares, v -> linear.apply(v).pow(2).over(2))));
    for (int i = 0; i < rows.size(); i++) {
      Line line = rows.get(i);
      model.define("body" + i, linear.apply(line.a()));
      double move = i == row ? shift : 0;
      String low = Double.isFinite(line.low()) ? (line.low() + move) + " <= " : "";
      String high = Double.isFinite(line.high()) ? " <= " + (line.high() + move) : "";
      model.subjectTo(
          "r" + i,
          high.isEmpty() ? "body" + i + " >= " + (line.low() + move) : low + "body" + i + high);
    }
    return model;
  }

  /** The largest error in the Karush-Kuhn-Tucker conditions of the whole problem. */
  double kktError(Result result) {
    double[] x = result.point();
    double[] gradient = cost.clone();
    squares.forEach(v -> add(gradient, dot(v, x), v));
    double error = 0;
    for (int i = 0; i < rows.size(); i++) {
      Line row = rows.get(i);
      double price = result.price("r" + i);
      double value = dot(row.a(), x);
      add(gradient, price, row.a());
      error = Math.max(error, Math.max(row.low() - value, value - row.high()));
      error =
          Math.max(
              error,
              price == 0 ? 0 : Math.abs(price * (value - (price > 0 ? row.high() : row.low()))));
    }
    for (int j = 0; j < size; j++) {
      error =
          Math.max(
              error, Math.abs(x[j] - Math.max(lower[j], Math.min(upper[j], x[j] - gradient[j]))));
    }
    return error;
  }

  static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(j -> a[j] * b[j]).sum();
  }

  private static void add(double[] target, double factor, double[] v) {
    Arrays.setAll(target, j -> target[j] + factor * v[j]);
  }
}
