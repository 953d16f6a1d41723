package dev.blockwise.kernel;

import dev.blockwise.method.linearization.Linearization;
import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/**
 * States and solves a small model in each of the three ways to write one, so that Java has compiled
 * that code before a student's first large model needs it.
 */
final class Practice {
  /** The blocks of each round: few while the code is slow, and then enough to count as many. */
  private static final int[] ROUNDS = {4, 200, 200, 200, 300};

  private static final int GOODS = 4;

  /** What one farm takes of what they all share. */
  private record Use(Expr water, Expr labour) {}

  /** Returns when the next short step may be taken. */
  private final Runnable turn;

  private final Random random = new Random(1);

  Practice(Runnable turn) {
    this.turn = turn;
  }

  void run() {
    for (int farms : ROUNDS) {
      round(farms);
    }
  }

  List<Result> round(int farms) {
    return List.of(
        solve(inBlocks(farms, this::fromCode)),
        solve(inBlocks(farms, this::fromFormulas)),
        solve(withSets(farms)));
  }

  private Result solve(Model model) {
    turn.run();
    Run run = new Linearization().threads(1).start(model);
    while (!run.isFinished()) {
      turn.run();
      run.step();
    }
    return run.finish();
  }

  private double datum() {
    return 0.2 + 3 * random.nextDouble();
  }

  private Model inBlocks(int farms, Function<Block, Use> state) {
    var model = new Model("farms");
    List<Use> uses = new ArrayList<>();
    for (int f = 0; f < farms; f++) {
      turn.run();
      uses.add(state.apply(model.block("farm" + f)));
    }
    model.subjectTo("water", Expr.sum(uses, Use::water).atMost(2.0 * farms));
    model.subjectTo("labour", Expr.sum(uses, Use::labour).atMost(farms));
    return model;
  }

  private Use fromCode(Block farm) {
    Expr[] x = new Expr[GOODS];
    Arrays.setAll(x, g -> farm.variable("x" + g, 0, 2).start(1));
    Expr income = Expr.sum(GOODS, g -> x[g].plus(1).log().times(datum()));
    farm.minimize(Expr.sum(x).times(0.1).exp().minus(income));
    farm.subjectTo("land", Expr.sum(GOODS, g -> x[g].pow(2)).atMost(datum()));
    return new Use(
        Expr.sum(GOODS, g -> x[g].times(datum())),
        Expr.sum(GOODS, g -> x[g].pow(2).times(datum())));
  }

  private Use fromFormulas(Block farm) {
    for (int g = 0; g < GOODS; g++) {
      farm.variable("x" + g, 0, 2);
      farm.parameter("p" + g, datum());
    }
    farm.minimize("(x0 - p0)^2 + (x1 - p1)^2 + exp(0.5*x2) - p2*log(1 + x2 + x3) + x3^2/2");
    farm.subjectTo("land", "x0^2 + x1^2 + x2^2 + x3^2 <= p3");
    return new Use(
        farm.formula("p3*x0 + p2*x1 + p1*x2 + p0*x3"),
        farm.formula("p1*x0^2 + p0*x1^2 + p3*x2^2 + p2*x3^2"));
  }

  private Model withSets(int farms) {
    turn.run();
    var model = new Model("farms");
    model.set("F", farms);
    model.set("G", GOODS);
    for (String family : List.of("p[F, G]", "w[F, G]")) {
      double[][] values = new double[farms][GOODS];
      for (double[] row : values) {
        Arrays.setAll(row, g -> datum());
      }
      model.parameters(family, values);
    }
    model.parameter("river", farms);
    model.variables("x[F, G]", 0, 2).start(1);
    model.minimize("sum(x[f,g]^2 - p[f,g]*log(1 + x[f,g]) for f in F, g in G)");
    model.subjectTo("land[f in F]", "sum(x[f,g]^2 for g in G) <= 0.5");
    model.subjectTo("water[g in G]", "sum(w[f,g]*x[f,g] for f in F) <= river/3");
    turn.run();
    return model.splitByConstraints("water");
  }
}
