package dev.blockwise.method.linearization;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.method.linearization.RandomProgram.Feature;
import dev.blockwise.model.Block;
import dev.blockwise.model.Model;
import dev.blockwise.solve.Method;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import tech.tablesaw.api.Table;

class LinearizationPropertyTest {
  private static final Linearization METHOD = new Linearization().threads(1);

  @Property(tries = 300, seed = "1")
  void meetsTheConditionsOfTheWholeProblem(@ForAll long seed, @ForAll Set<Feature> features) {
    check(METHOD, new RandomProgram(seed, features));
  }

  @Property(tries = 12, seed = "2")
  void meetsThemAsPublished(@ForAll long seed) {
    check(METHOD.asPublished(), new RandomProgram(seed, EnumSet.of(Feature.DEGENERATE)));
  }

  private static void check(Method method, RandomProgram program) {
    Result result = method.solve(program.model());
    assertEquals(Status.SOLVED, result.status(), result::verdict);
    assertEquals(program.optimum(), result.objective(), 1e-6);
    assertEquals(0, program.kktError(result), 1e-5);
  }

  @Property(tries = 30, seed = "3")
  void pricesAreDifferencesOfTheOptimum(@ForAll long seed) {
    var program = new RandomProgram(seed, EnumSet.of(Feature.TIED));
    Result result = METHOD.solve(program.model());
    double shift = 1e-4;
    for (int row = 0; row < program.rowCount(); row++) {
      // The optimum is convex in the side, so a price lies between the one-sided slopes.
      double looser = (result.objective() - optimum(program.shifted(row, shift))) / shift;
      double tighter = (optimum(program.shifted(row, -shift)) - result.objective()) / shift;
      double price = result.price("r" + row);
      assertTrue(
          looser - 1e-3 <= price && price <= tighter + 1e-3, looser + " " + price + " " + tighter);
      if (tighter - looser < 0.1) {
        assertEquals((looser + tighter) / 2, price, 1e-3);
      }
    }
  }

  private static double optimum(Model model) {
    Result result = METHOD.solve(model);
    return result.status() == Status.INFEASIBLE ? Double.POSITIVE_INFINITY : result.objective();
  }

  @Property(tries = 100, seed = "4")
  void theExplicitFormEqualsTheBlockSolvesInsideARegion(@ForAll long seed) {
    Coordination dual = Coordination.of(new RandomProgram(seed, Set.of()).model());
    double[] u = pricesAtTheMaximum(dual);
    var random = new Random(seed);
    double[] z =
        DoubleStream.of(u).map(price -> 0.1 * price * (random.nextDouble() - 0.5)).toArray();
    double[] moved = IntStream.range(0, u.length).mapToDouble(k -> u[k] + z[k]).toArray();
    Assume.that(dual.region(u).equals(dual.region(moved)));

    double[] bent =
        Arrays.stream(dual.hessian(u)).mapToDouble(row -> RandomProgram.dot(row, z)).toArray();
    double explicit =
        dual.value(u) + RandomProgram.dot(dual.gradient(u), z) + RandomProgram.dot(z, bent) / 2;
    assertEquals(explicit, dual.value(moved), 1e-9);
    for (int k = 0; k < u.length; k++) {
      assertEquals(dual.gradient(u)[k] + bent[k], dual.gradient(moved)[k], 1e-9);
    }
  }

  @Property(tries = 100, seed = "5")
  void thePublishedPathRisesAndEndsAtTheMaximum(@ForAll long seed) {
    Coordination dual = Coordination.of(new RandomProgram(seed, Set.of()).model());
    Table path = dual.maximize(new double[dual.constraints().size()]);
    double[] values = path.doubleColumn("H").asDoubleArray();
    for (int k = 1; k < values.length; k++) {
      assertTrue(values[k] >= values[k - 1] - 1e-9);
    }
    // The path's last H came from (14) to (16); this one comes from fresh block solves.
    assertEquals(values[values.length - 1], dual.value(pricesAtTheMaximum(dual)), 1e-8);
    assertEquals(0, path.doubleColumn("gradient").get(values.length - 1), 1e-8);
  }

  private static double[] pricesAtTheMaximum(Coordination dual) {
    Table path = dual.maximize(new double[dual.constraints().size()]);
    return dual.constraints().stream()
        .mapToDouble(name -> path.doubleColumn("u " + name).getDouble(path.rowCount() - 1))
        .toArray();
  }

  @Property(tries = 60, seed = "6")
  void findsAContradictionAmongTheRows(@ForAll long seed, @ForAll Set<Feature> features) {
    Model model = new RandomProgram(seed, features).model();
    model.subjectTo("low", "body0 <= -1").subjectTo("high", "body0 >= -0.5");
    Result result = METHOD.solve(model);
    assertEquals(Status.INFEASIBLE, result.status(), result::verdict);
  }

  @Property(tries = 60, seed = "7")
  void findsARayOfImprovement(@ForAll long seed, @ForAll Set<Feature> features) {
    Model model = new RandomProgram(seed, features).model();
    Block spare = model.block("spare");
    spare.variable("z");
    spare.minimize("-0.3*z");
    model.subjectTo("link", "spare.z >= body0");
    Result result = METHOD.solve(model);
    assertEquals(Status.UNBOUNDED, result.status(), result::verdict);
  }
}
