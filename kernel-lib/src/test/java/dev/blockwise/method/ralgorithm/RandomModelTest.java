package dev.blockwise.method.ralgorithm;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Random programs whose optimum is planted through the optimality conditions. */
class RandomModelTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static void solvePlanted(long seed, double curvature, double decades) {
    var random = new Random(seed);
    int n = 2 + random.nextInt(10);
    var model = new Model("seed " + seed);
    double[] best = new double[n];
    double[] slope = new double[n];
    Expr[] x = new Expr[n];
    for (int j = 0; j < n; j++) {
      int kind = random.nextInt(3);
      double unit = Math.pow(10, decades * random.nextDouble(-1, 1));
      best[j] = kind == 0 ? 0 : random.nextDouble(0, 5);
      slope[j] = kind == 0 ? random.nextInt(3) : 0;
      x[j] = model.variable("x" + j, kind == 2 ? -INFINITY : 0, INFINITY).times(unit);
    }
    for (int i = random.nextInt(n + 3); i >= 0; i--) {
      int kind = random.nextInt(3);
      int[] a = random.ints(n, -4, 5).toArray();
      double multiplier = kind == 0 ? random.nextGaussian() : kind == 1 ? random.nextInt(3) : 0;
      double side = kind == 2 ? 1 : 0;
      for (int j = 0; j < n; j++) {
        side += a[j] * best[j];
        slope[j] -= multiplier * a[j];
      }
      double unit = Math.pow(10, decades * random.nextDouble(-1, 1));
      Expr body = Expr.sum(n, j -> x[j].times(unit * a[j]));
      model.subjectTo("c" + i, kind == 0 ? body.equalTo(unit * side) : body.atMost(unit * side));
    }
    Expr excess =
        Expr.sum(
            n,
            j ->
                x[j].minus(best[j])
                    .times(slope[j])
                    .plus(x[j].minus(best[j]).pow(2).times(curvature * (j % 2))));
    double unit = Math.pow(10, decades * random.nextDouble(-1, 1));
    model.maximize(excess.plus(1).times(-unit));
    Models.assertSolves(-unit, model);
  }

  @Test
  void solvesDegenerateLinearPrograms() {
    IntStream.range(0, 120).forEach(seed -> solvePlanted(seed, 0, 3.0 * (seed % 2)));
  }

  @Test
  void solvesSemidefiniteQuadraticPrograms() {
    IntStream.range(0, 120).forEach(seed -> solvePlanted(seed, 1, 3.0 * (seed % 2)));
  }

  @Test
  void provesTheOptimumOfALargeSmoothModelInFewEvaluations() {
    var model = new Model("bowl");
    model.minimize(
        Expr.sum(100, j -> model.variable("x" + j).minus(j).pow(2).times(1 + j % 7)).plus(1));
    assertTrue(
        Models.assertSolves(1, model).iterations().numberColumn("evaluations").max() < 20_000);
  }
}
