package dev.blockwise.model.internal;

import dev.blockwise.model.Model;
import dev.blockwise.model.ModelException;
import dev.blockwise.numeric.WeightedChoice;
import dev.blockwise.plot.internal.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Gives blocks their outcomes, and samples them. Every change is checked before it is stored. */
public final class RandomData {
  private static final String PROBABILITY = "probability";

  /** Probabilities typed with six digits may miss 1 by this. */
  private static final double TYPING = 1e-5;

  private RandomData() {}

  /** Outcomes that come as arrays, from a file. */
  public static void share(BlockData block, Outcomes outcomes) {
    block.outcomes = outcomes;
    block.root.hasOutcomes = true;
    block.changed();
  }

  public static void add(BlockData block, Table table) {
    Map<String, double[]> values = new LinkedHashMap<>();
    double[] probabilities = equalShares(table.rowCount());
    for (Column<?> column : table.columns()) {
      if (!(column instanceof NumericColumn<?> numbers)) {
        throw fault(
            block,
            "column \""
                + column.name()
                + "\" holds no numbers. Keep only the"
                + " parameters' columns and \"probability\", with selectColumns.");
      } else if (column.name().equalsIgnoreCase(PROBABILITY)) {
        probabilities = numbers.asDoubleArray();
      } else {
        values.put(column.name(), numbers.asDoubleArray());
      }
    }
    add(block, values, probabilities);
  }

  public static double[] equalShares(int count) {
    double[] shares = new double[count];
    Arrays.fill(shares, 1.0 / count);
    return shares;
  }

  public static void add(BlockData block, Map<String, double[]> given, double[] probabilities) {
    if (block.parent == null || block.root.split != null) {
      throw fault(
          block,
          block.parent == null
              ? "the root is the first stage, whose data are certain. Put them in a block below it."
              : "the model is split. Give them to the model that it was split from.");
    }
    double total = Arrays.stream(probabilities).sum();
    if (given.isEmpty() || probabilities.length == 0) {
      throw fault(block, "there are none. Give a parameter and at least one value.");
    } else if (!Arrays.stream(probabilities).allMatch(p -> p > 0)
        || !(Math.abs(total - 1) <= TYPING)) {
      throw fault(
          block,
          "the probabilities add up to "
              + Numbers.format(total)
              + ". Give positive ones that add up to 1.");
    }
    Map<String, double[]> values = new LinkedHashMap<>();
    given.forEach(
        (name, column) ->
            values.put(checked(block, name, column, probabilities.length), column.clone()));
    List<Symbol> random = new ArrayList<>(block.randomParameters);
    block.randomParameters = List.of();
    try {
      values.forEach((name, column) -> block.setParameter(name, column[0]));
    } finally {
      block.randomParameters = random;
    }
    for (String name : values.keySet()) {
      Object holder =
          block.names.containsKey(name)
              ? block.names.get(name)
              : block.families.byName.get(Names.family(name));
      if (holder instanceof Symbol symbol && !random.contains(symbol)) {
        random.add(symbol);
      }
    }
    share(
        block,
        block.outcomes.times(Arrays.stream(probabilities).map(p -> p / total).toArray(), values));
  }

  private static String checked(BlockData block, String given, double[] values, int count) {
    String name = Names.normal(given.strip());
    if (block.outcomes.parameters.contains(name)) {
      throw fault(block, name + " has outcomes already. To replace them, make the model again.");
    } else if (values.length != count) {
      throw fault(
          block,
          name
              + " has "
              + values.length
              + " values for "
              + count
              + " probabilities. Give one for each.");
    } else if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw fault(
          block, name + " has a value that is missing or infinite. Look for gaps in the data.");
    }
    return name;
  }

  private static ModelException fault(BlockData block, String what) {
    return new ModelException("In the outcomes of " + block.place() + ", " + what);
  }

  /** A copy with a sample of each stage's outcomes, or of the scenarios of a two-stage tree. */
  public static Model sampled(Model model, int size, long seed) {
    if (size < 1) {
      throw new IllegalArgumentException("The sample has " + size + " outcomes. Give 1 or more.");
    }
    var random = new SplittableRandom(new SplittableRandom(seed).nextLong());
    Model copy = Copy.of(BlockData.of(model));
    BlockData root = BlockData.of(copy);
    if (root.hasOutcomes) {
      root.subtree().stream()
          .filter(BlockData::isRandom)
          .forEach(block -> block.outcomes = block.outcomes.sampled(size, random));
    } else {
      sampleScenarios(root, size, random);
    }
    return copy;
  }

  private static void sampleScenarios(BlockData root, int size, SplittableRandom random) {
    List<BlockData> scenarios = new ArrayList<>(root.children.values());
    double[] weights = scenarios.stream().mapToDouble(block -> block.weight).toArray();
    double total = Arrays.stream(weights).sum();
    if (total == 0
        || root.split != null
        || scenarios.stream().anyMatch(block -> !block.children.isEmpty())) {
      throw new ModelException(
          "There is nothing to sample in "
              + root.place()
              + ". It needs a block with outcomes, or one weighted block for each scenario of a second stage.");
    }
    var choice = new WeightedChoice(weights);
    scenarios.forEach(block -> block.weight = 0);
    for (int k = 0; k < size; k++) {
      scenarios.get(choice.draw(random)).weight += total / size;
    }
    root.children.values().removeIf(block -> block.weight == 0);
  }
}
