package dev.blockwise.method;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.blockwise.method.undecomposed.Undecomposed;
import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.solve.Method;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Seeded random trees of blocks, with small whole numbers so that many are degenerate. Some are
 * infeasible and some unbounded.
 */
public final class RandomTrees {
  /** What the blocks of a model share, and whether it is linear. */
  public enum Kind {
    /** Linear, with constraints across the blocks. */
    COUPLED,
    /** A linear scenario tree. */
    SCENARIOS,
    /** A scenario tree with convex quadratic costs. */
    CURVED_SCENARIOS
  }

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** A variable in natural units, and a value of it that most rows admit. */
  private record Column(Expr value, double planted) {}

  private final Random random;
  private final Kind kind;
  private final int decades;
  private final int size;
  private final double sense;
  private final double money;
  private final double openness;
  private final List<Column> all = new ArrayList<>();

  private RandomTrees(long seed, Kind kind, int decades, int size) {
    random = new Random(new SplittableRandom(seed).nextLong());
    this.kind = kind;
    this.decades = decades;
    this.size = size;
    sense = random.nextBoolean() ? 1 : -1;
    money = unit();
    openness = random.nextInt(3) * 0.2;
  }

  /**
   * A model.
   *
   * @param decades variables, rows and the objective get units of up to this power of ten
   * @param size the most variables, rows and children of a block
   */
  public static Model of(long seed, Kind kind, int decades, int size) {
    var maker = new RandomTrees(seed, kind, decades, size);
    var model = new Model("random " + seed);
    maker.fill(model, List.of(), 1 + maker.random.nextInt(2));
    for (int i = kind == Kind.COUPLED ? maker.random.nextInt(size + 2) : 0; i > 0; i--) {
      maker.addRow(model, "shared" + i, maker.all);
    }
    return model;
  }

  /**
   * Requires a method to agree with the solve in one piece on some models, and its bounds to hold.
   *
   * @return how many of them ended in each way
   */
  public static Map<Status, Integer> requireAgreement(
      Method method, Kind kind, int decades, int count, double tolerance) {
    Map<Status, Integer> endings = new HashMap<>();
    for (int seed = 0; seed < count; seed++) {
      Model model = of(seed + 1000L * decades, kind, decades, 3);
      Result whole = new Undecomposed().solve(model);
      Result result = method.solve(model);
      String story = model.name() + ": " + result.verdict();
      assertEquals(whole.status(), result.status(), story);
      endings.merge(result.status(), 1, Integer::sum);
      if (whole.status() == Status.SOLVED) {
        double allowed = tolerance * Math.max(1e-3, Math.abs(whole.objective()));
        assertEquals(whole.objective(), result.objective(), allowed, story);
        assertEquals(whole.objective(), result.bound(), allowed, story);
        for (double bound : result.table("progress").doubleColumn("bound").asDoubleArray()) {
          assertFalse(Problem.of(model).reported(bound - whole.objective()) > allowed, story);
        }
      }
    }
    return endings;
  }

  private double unit() {
    return Math.pow(10, random.nextDouble(-decades, decades + 1e-300));
  }

  private void fill(Block block, List<Column> above, int levelsBelow) {
    boolean aloof = kind == Kind.COUPLED && random.nextInt(3) > 0;
    List<Column> visible = new ArrayList<>(aloof ? List.of() : above);
    List<Expr> terms = new ArrayList<>(List.of(Expr.of(random.nextInt(5))));
    for (int j = random.nextInt(10) == 0 ? 0 : 1 + random.nextInt(size); j > 0; j--) {
      Column column = addColumn(block, "x" + j);
      visible.add(column);
      terms.add(column.value().times(random.nextInt(11) - 4));
      if (kind == Kind.CURVED_SCENARIOS && random.nextBoolean()) {
        Expr other = visible.get(random.nextInt(visible.size())).value();
        terms.add(column.value().minus(other.times(random.nextInt(3) - 1)).minus(1).pow(2));
      }
    }
    Expr cost = Expr.sum(terms).times(sense * money);
    if (sense > 0) {
      block.minimize(cost);
    } else {
      block.maximize(cost);
    }
    for (int i = random.nextInt(size + 1); i > 0; i--) {
      addRow(block, "row" + i, visible);
    }
    int[] odds = random.ints(levelsBelow == 0 ? 0 : 1 + random.nextInt(size), 0, 12).toArray();
    int total = Math.max(1, IntStream.of(odds).sum());
    for (int k = 0; k < odds.length; k++) {
      fill(
          block.block("b" + k).weight((double) odds[k] / total),
          visible,
          random.nextInt(8) == 0 ? 0 : levelsBelow - 1);
    }
  }

  private Column addColumn(Block block, String name) {
    double unit = unit();
    double planted = random.nextInt(6);
    double lower = random.nextDouble() < openness / 2 ? -INFINITY : planted - random.nextInt(4);
    double upper = random.nextDouble() < openness ? INFINITY : planted + random.nextInt(6);
    var column = new Column(block.variable(name, lower * unit, upper * unit).over(unit), planted);
    all.add(column);
    return column;
  }

  private void addRow(Block block, String name, List<Column> columns) {
    Expr body = Expr.of(0);
    double at = random.nextInt(40) == 0 ? 8 : 0;
    for (Column column : columns) {
      int coefficient = random.nextInt(3) == 0 ? 0 : random.nextInt(9) - 3;
      body = body.plus(column.value().times(coefficient));
      at += coefficient * column.planted();
    }
    double unit = unit();
    body = body.times(unit);
    block.subjectTo(
        name,
        switch (random.nextInt(6)) {
          case 0 -> body.equalTo(at * unit);
          case 1, 2 -> body.atLeast((at - random.nextInt(4)) * unit);
          default -> body.atMost((at + random.nextInt(4)) * unit);
        });
  }
}
