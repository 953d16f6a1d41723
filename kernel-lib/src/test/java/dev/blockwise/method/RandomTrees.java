package dev.blockwise.method;

import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import java.util.ArrayList;
import java.util.List;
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
    CURVED_SCENARIOS,
    /** A linear tree whose weights need not add up to 1, and whose siblings may be copies. */
    IRREGULAR
  }

  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final int MOST_CHILDREN = 3;

  /** A variable in natural units, and a value of it that most rows admit. */
  private record Column(Expr value, double planted) {}

  private final Random random;
  private final Kind kind;
  private final int decades;
  private final double sense;
  private final List<Column> all = new ArrayList<>();

  /** The most variables, and the most rows, of a block. */
  private int size = 3;

  private double money;

  /** The chance that a variable has no upper bound. */
  private double openness;

  private boolean isPlanted = true;
  private boolean mayMisfit = true;
  private boolean repeats;

  private RandomTrees(long seed, Kind kind, int decades) {
    random = new Random(new SplittableRandom(seed).nextLong());
    this.kind = kind;
    this.decades = decades;
    sense = random.nextBoolean() ? 1 : -1;
    money = unit();
    openness = random.nextInt(3) * 0.2;
    if (kind == Kind.IRREGULAR) {
      size = 4;
      money *= money;
      isPlanted = random.nextInt(5) > 0;
      repeats = random.nextInt(3) == 0;
    }
  }

  /**
   * A model with one or two levels below its root.
   *
   * @param decades variables, rows and the objective get units of up to this power of ten
   */
  public static Model of(long seed, Kind kind, int decades) {
    var maker = new RandomTrees(seed, kind, decades);
    var model = new Model("random " + seed);
    maker.fill(model, List.of(), 1 + maker.random.nextInt(2));
    for (int i = kind == Kind.COUPLED ? maker.random.nextInt(maker.size + 2) : 0; i > 0; i--) {
      maker.addRow(model, "shared" + i, maker.all, 0);
    }
    return model;
  }

  /** An irregular tree with at most this many levels below its root. */
  public static Model irregular(long seed, int depth, int decades) {
    var maker = new RandomTrees(seed, Kind.IRREGULAR, decades);
    var model = new Model("random " + seed);
    model.weight(maker.random.nextInt(10) == 0 ? 2 : 1);
    maker.fill(model, List.of(), maker.random.nextInt(12) == 0 ? 0 : depth);
    return model;
  }

  /** An irregular tree of two stages and this many scenarios, whose variables are all bounded. */
  public static Model broad(long seed, int scenarios) {
    var maker = new RandomTrees(seed, Kind.IRREGULAR, 0);
    maker.openness = 0;
    var model = new Model("random " + seed);
    maker.addChildren(model, maker.state(model, List.of()), scenarios, 0);
    return model;
  }

  /** So many linear blocks with bounded variables, and two rows across them all. */
  public static Model manyBlocks(long seed, int blocks, int decades) {
    var maker = new RandomTrees(seed, Kind.COUPLED, decades);
    maker.openness = 0;
    maker.mayMisfit = false;
    var model = new Model("random " + seed);
    for (int b = 0; b < blocks; b++) {
      maker.state(model.block("b" + b), List.of());
    }
    maker.addRow(model, "shared1", maker.all, 0);
    maker.addRow(model, "shared2", maker.all, 0);
    return model;
  }

  private double unit() {
    return Math.pow(10, random.nextDouble(-decades, decades + 1e-300));
  }

  private void fill(Block block, List<Column> above, int levelsBelow) {
    List<Column> visible = state(block, above);
    if (levelsBelow > 0) {
      addChildren(block, visible, 1 + random.nextInt(MOST_CHILDREN), levelsBelow - 1);
    }
  }

  /** Gives a block its variables, cost and rows, and returns the variables that it sees. */
  private List<Column> state(Block block, List<Column> above) {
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
      addRow(block, "row" + i, visible, kind == Kind.IRREGULAR ? above.size() : 0);
    }
    return visible;
  }

  private void addChildren(Block block, List<Column> visible, int count, int levelsBelow) {
    int[] odds = random.ints(count, 0, 12).toArray();
    int total = kind == Kind.IRREGULAR ? 11 : Math.max(1, IntStream.of(odds).sum());
    long family = repeats ? random.nextLong() : 0;
    for (int k = 0; k < count; k++) {
      if (repeats) {
        random.setSeed(k == 0 ? ~family : family);
      }
      fill(
          block.block("b" + k).weight((double) odds[k] / total),
          visible,
          random.nextInt(8) == 0 ? 0 : levelsBelow);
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

  /** How far a row's side is from where the planted point would have it. */
  private int misfit() {
    if (kind == Kind.IRREGULAR) {
      return isPlanted ? 0 : random.nextInt(-6, 7);
    }
    return mayMisfit && random.nextInt(40) == 0 ? 8 : 0;
  }

  /**
   * The first {@code sparse} columns seldom enter, so that a deep node sees only some ancestors.
   */
  private void addRow(Block block, String name, List<Column> columns, int sparse) {
    Expr body = Expr.of(0);
    double at = misfit();
    for (int j = 0; j < columns.size(); j++) {
      int coefficient = random.nextInt(3) < (j < sparse ? 2 : 1) ? 0 : random.nextInt(9) - 3;
      body = body.plus(columns.get(j).value().times(coefficient));
      at += coefficient * columns.get(j).planted();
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
