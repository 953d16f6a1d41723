package dev.blockwise.method;

import dev.blockwise.model.Block;
import dev.blockwise.model.Model;
import java.util.List;

/** The farmer of Birge and Louveaux, Introduction to Stochastic Programming, section 1.1. */
public final class Farmer {
  private Farmer() {}

  /** Three equally likely harvests; the expected profit is at most 108,390. */
  public static Model model() {
    var farm = new Model("farmer");
    List.of("wheat", "corn", "beets")
        .forEach(crop -> farm.variable(crop, 0, Double.POSITIVE_INFINITY));
    farm.subjectTo("land", "wheat + corn + beets <= 500");
    farm.maximize("-150*wheat - 230*corn - 260*beets");
    addYear(farm.block("good"), 1.2);
    addYear(farm.block("fair"), 1.0);
    addYear(farm.block("poor"), 0.8);
    return farm;
  }

  private static void addYear(Block year, double harvest) {
    year.weight(1.0 / 3).parameter("h", harvest);
    for (String trade : List.of("buyWheat", "buyCorn", "sellWheat", "sellCorn", "dumpBeets")) {
      year.variable(trade, 0, Double.POSITIVE_INFINITY);
    }
    year.variable("sellBeets", 0, 6000);
    year.subjectTo("feedWheat", "2.5*h*wheat + buyWheat - sellWheat >= 200");
    year.subjectTo("feedCorn", "3*h*corn + buyCorn - sellCorn >= 240");
    year.subjectTo("beetsSold", "sellBeets + dumpBeets <= 20*h*beets");
    year.maximize(
        "170*sellWheat + 150*sellCorn + 36*sellBeets + 10*dumpBeets - 238*buyWheat - 210*buyCorn");
  }
}
