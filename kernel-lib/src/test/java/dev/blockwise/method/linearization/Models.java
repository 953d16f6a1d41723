package dev.blockwise.method.linearization;

import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.Model;
import java.util.Arrays;
import java.util.List;

/** Models in blocks that several tests share. */
final class Models {
  static final double INFINITY = Double.POSITIVE_INFINITY;

  private Models() {}

  /** The optimum is 6 at (2, 4), and ore is worth 4. */
  static Model twoPlants() {
    var model = new Model("two plants");
    Block a = model.block("A");
    a.variable("x", 0, 10).start(1);
    a.minimize("(x - 4)^2");
    Block b = model.block("B");
    b.variable("x", 0, INFINITY);
    b.minimize("2*(x - 5)^2");
    model.subjectTo("ore", "A.x + B.x <= 6");
    return model;
  }

  /** SciPy's SLSQP finds -78.17616122. */
  static Model threePlants() {
    var model = new Model("three plants");
    String[][] plants = {
      {"A", "0.2*p^2 + 0.3*q^2 + 0.1*p*q", "p^2 + q^2 <= 6"},
      {"B", "0.3*p^2 + 0.1*q^2 + 0.5*p", "p + 2*q <= 3"},
      {"C", "exp(0.4*p) + 0.2*q^2", "p + q <= 4"}
    };
    for (String[] stated : plants) {
      Block plant = model.block(stated[0]);
      plant.variable("p", 0, INFINITY);
      plant.variable("q", 0, INFINITY);
      plant.minimize(stated[1]).subjectTo("labour", stated[2]);
    }
    model.minimize("-30*log(1 + A.p + B.p + C.p) - 20*log(1 + A.q + B.q + C.q)");
    model.subjectTo("ore", "2*A.p + A.q + 1.5*B.p + 2*B.q + C.p + 3*C.q <= 12");
    model.subjectTo("power", "A.p^2 + B.p^2 + C.p^2 + A.q + B.q + C.q <= 14");
    return model;
  }

  /** The optimum is -44, with the multipliers 1, 0 and 2. */
  static Model rosenSuzuki() {
    var model = new Model("Rosen-Suzuki");
    Block a = model.block("A");
    a.variable("x1");
    a.variable("x2");
    a.minimize("x1^2 + x2^2 - 5*x1 - 5*x2");
    Block b = model.block("B");
    b.variable("x3");
    b.variable("x4");
    b.minimize("2*x3^2 + x4^2 - 21*x3 + 7*x4");
    model.subjectTo("c1", "A.x1^2 + A.x2^2 + B.x3^2 + B.x4^2 + A.x1 - A.x2 + B.x3 - B.x4 <= 8");
    model.subjectTo("c2", "A.x1^2 + 2*A.x2^2 + B.x3^2 + 2*B.x4^2 - A.x1 - B.x4 <= 10");
    model.subjectTo("c3", "2*A.x1^2 + A.x2^2 + B.x3^2 + 2*A.x1 - A.x2 - B.x4 <= 5");
    return model;
  }

  /** The farmer's problem of Birge and Louveaux, whose optimum is -108,390. */
  static Model farmer() {
    var model = new Model("farmer");
    List.of("wheat", "corn", "beets").forEach(crop -> model.variable(crop, 0, INFINITY));
    model
        .minimize("150*wheat + 230*corn + 260*beets")
        .subjectTo("land", "wheat + corn + beets <= 500");
    for (int k = 0; k < 3; k++) {
      Block year = model.block("year" + k).weight(1.0 / 3);
      year.parameter("y", 0.8 + 0.2 * k);
      List.of("buyW", "buyC", "sellW", "sellC", "dump")
          .forEach(name -> year.variable(name, 0, INFINITY));
      year.variable("sellB", 0, 6000);
      year.minimize("238*buyW + 210*buyC - 170*sellW - 150*sellC - 36*sellB - 10*dump");
      year.subjectTo("W", "2.5*y*wheat + buyW - sellW >= 200");
      year.subjectTo("C", "3*y*corn + buyC - sellC >= 240");
      year.subjectTo("B", "sellB + dump <= 20*y*beets");
    }
    return model;
  }

  /**
   * Maximises the sum of {@code a log x}, with a = 1, 2, ..., n and the x adding up to n. Each x is
   * in proportion to its a, and the price of the total is (n + 1) / 2.
   */
  static Model sharing(int count, boolean inBlocks) {
    var model = new Model("sharing");
    Expr[] x = new Expr[count];
    Arrays.setAll(x, i -> (inBlocks ? model.block("b" + i) : model).variable("x" + i, 0, INFINITY));
    model.maximize(Expr.sum(count, i -> x[i].log().times(i + 1)));
    model.subjectTo("total", Expr.sum(x).atMost(count));
    return model;
  }
}
