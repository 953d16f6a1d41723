package dev.blockwise.method.nested;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.blockwise.method.undecomposed.Undecomposed;
import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import dev.blockwise.model.Variable;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.model.internal.Sum;
import dev.blockwise.solve.Method;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Seeded linear trees of every awkward kind, and the check that a result is right about one. */
public final class RandomTrees {
  private static final double INF = Double.POSITIVE_INFINITY;

  /** A variable, the size of its unit, and its value in a point that is usually feasible. */
  private record Column(Variable variable, double unit, int planted) {}

  private final boolean maximizes;
  private final boolean repeats;
  private final boolean isPlanted;
  private final boolean isBoxed;
  private final double decades;
  private final double money;
  private final int rootChildren;

  private RandomTrees(Random random, double decades, int rootChildren) {
    this.rootChildren = rootChildren;
    maximizes = random.nextInt(3) == 0;
    repeats = random.nextInt(3) == 0;
    isPlanted = random.nextInt(5) > 0;
    isBoxed = random.nextBoolean() || rootChildren > 0;
    this.decades = decades;
    money = Math.pow(10, 2 * decades * random.nextDouble(-1, 1));
  }

  /** A tree of at most this depth, whose rows and variables have units up to 10^±decades. */
  public static Model model(int seed, int depth, double decades) {
    return model(seed, depth, decades, 0);
  }

  /** The same; if a number of children is given for the root, every variable is bounded. */
  public static Model model(int seed, int depth, double decades, int rootChildren) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    var model = new Model("random " + seed);
    if (random.nextInt(10) == 0) {
      model.weight(2);
    }
    new RandomTrees(random, decades, rootChildren).fill(model, List.of(), depth, random.nextLong());
    return model;
  }

  private void fill(Block block, List<Column> above, int depth, long seed) {
    Random random = new Random(seed);
    List<Column> seen = new ArrayList<>(above);
    Expr cost = Expr.of(money * random.nextInt(-2, 3));
    for (int j = random.nextInt(12) == 0 && !above.isEmpty() ? 0 : random.nextInt(1, 5);
        j > 0;
        j--) {
      double unit = unit(random);
      int planted = random.nextInt(4);
      double lower =
          !isBoxed && random.nextInt(6) == 0 ? -INF : Math.min(planted, random.nextInt(-2, 2));
      double upper = !isBoxed && random.nextBoolean() ? INF : planted + random.nextInt(9);
      var column = new Column(block.variable("x" + j, lower / unit, upper / unit), unit, planted);
      seen.add(column);
      cost = cost.plus(column.variable().times(money * unit * random.nextInt(-3, 6)));
    }
    if (maximizes) {
      block.maximize(cost.times(-1));
    } else {
      block.minimize(cost);
    }
    for (int i = random.nextInt(above.isEmpty() ? 3 : 5); i > 0; i--) {
      constrain(block, "r" + i, seen, above.size(), random);
    }
    long family = random.nextLong();
    int children = depth == 0 || random.nextInt(12) == 0 ? 0 : random.nextInt(1, 4);
    for (int k = rootChildren > 0 && block instanceof Model ? rootChildren : children; k > 0; k--) {
      Block child =
          block.block("s" + k).weight(random.nextInt(15) == 0 ? 0 : random.nextInt(1, 5) / 4.0);
      fill(child, seen, depth - 1, repeats && k > 1 ? family : random.nextLong());
    }
  }

  private void constrain(Block block, String name, List<Column> seen, int firstOwn, Random random) {
    double scale = unit(random);
    Expr body = Expr.of(0);
    int value = isPlanted ? 0 : random.nextInt(-6, 7);
    boolean isEmpty = true;
    for (int j = 0; j < seen.size(); j++) {
      int coefficient = random.nextInt(j < firstOwn ? 3 : 1) == 0 ? random.nextInt(-3, 4) : 0;
      if (coefficient != 0) {
        body = body.plus(seen.get(j).variable().times(scale * seen.get(j).unit() * coefficient));
        value += coefficient * seen.get(j).planted();
        isEmpty = false;
      }
    }
    int kind = random.nextInt(5);
    int room = random.nextInt(4);
    if (!isEmpty) {
      block.subjectTo(
          name,
          kind == 0
              ? body.equalTo(scale * value)
              : kind < 3
                  ? body.atMost(scale * (value + room))
                  : body.atLeast(scale * (value - room)));
    }
  }

  private double unit(Random random) {
    return Math.pow(10, decades * random.nextDouble(-1, 1));
  }

  /** Asserts that the method agrees with one solve of the whole model, and returns the status. */
  public static Status assertAgrees(Method method, Model model) {
    Result expected = new Undecomposed().solve(model);
    Result result = method.solve(model);
    String what = method + " on " + model.name() + ": " + result.verdict();
    assertEquals(expected.status(), result.status(), what);
    if (result.status() == Status.SOLVED) {
      double tolerance = 1e-6 * Math.max(1, Math.abs(expected.objective()));
      assertEquals(expected.objective(), result.objective(), tolerance, what);
      assertEquals(expected.objective(), result.bound(), tolerance, what);
      assertEquals(expected.objective(), dualValue(model, result), tolerance, "prices of " + what);
    }
    return result.status();
  }

  /**
   * The least of the Lagrangian at the result's prices, which is the optimum only if they are
   * right.
   */
  private static double dualValue(Model model, Result result) {
    Problem problem = Problem.of(model);
    double[] reduced = new double[problem.variableCount()];
    double[] size = new double[reduced.length];
    add(problem.objective(), 1, reduced, size);
    double value = problem.objective().constant();
    for (int i = 0; i < problem.rowCount(); i++) {
      double price = result.price(problem.rowName(i));
      add(problem.row(i).body(), price, reduced, size);
      value -=
          price == 0 ? 0 : price * (price > 0 ? problem.row(i).upper() : problem.row(i).lower());
    }
    double noise = 1e-13 * Arrays.stream(size).max().orElse(0);
    for (int j = 0; j < reduced.length; j++) {
      double bound = reduced[j] > 0 ? problem.lower(j) : problem.upper(j);
      value +=
          Double.isInfinite(bound) && Math.abs(reduced[j]) <= 1e-7 * size[j] + noise
              ? 0
              : reduced[j] * bound;
    }
    return problem.reported(value);
  }

  private static void add(Sum function, double factor, double[] sum, double[] size) {
    for (int k = 0; k < function.columns().length; k++) {
      sum[function.columns()[k]] += factor * function.coefficients()[k];
      size[function.columns()[k]] += Math.abs(factor * function.coefficients()[k]);
    }
  }
}
