package dev.blockwise.model.internal;

import dev.blockwise.model.ModelException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A model with outcomes, frozen, and compiled with each block once under a chosen outcome. */
final class Variants {
  private final BlockData root;
  private final List<BlockData> blocks;
  private final List<Outcomes> outcomes;

  Variants(BlockData model) {
    model.subtree().forEach(Variants::requireIndependence);
    root = BlockData.of(Copy.of(model));
    blocks = root.subtree();
    outcomes = blocks.stream().map(block -> block.outcomes).toList();
    root.hasOutcomes = false;
    for (BlockData block : blocks) {
      block.outcomes = Outcomes.CERTAIN;
      block.randomParameters = List.of();
    }
  }

  /** The outcomes of a block, numbered as in a {@link Problem}. */
  Outcomes of(int block) {
    return outcomes.get(block);
  }

  /** The most outcomes that a block has. */
  int count() {
    return outcomes.stream().mapToInt(some -> some.count().intValueExact()).max().orElseThrow();
  }

  /** Every block under its outcome with this number, where it has so many. */
  synchronized Problem under(int outcome) {
    for (int b = 0; b < blocks.size(); b++) {
      if (outcome == 0 || outcome < of(b).count().intValueExact()) {
        of(b).apply(outcome, blocks.get(b));
      }
    }
    return root.asStated();
  }

  /** One block under values of its random parameters that need be none of its outcomes. */
  synchronized Problem under(int block, Map<String, Double> values) {
    values.forEach(blocks.get(block)::setParameter);
    return root.asStated();
  }

  /** A stage alone sees its random data, and nothing above it sees its variables. */
  private static void requireIndependence(BlockData block) {
    Set<Symbol> used = symbols(block);
    for (Symbol symbol : used) {
      BlockData home = block.home(symbol);
      if (home != block && home.randomParameters.contains(symbol)) {
        throw new ModelException(
            "A formula of "
                + block.place()
                + " uses "
                + symbol.path()
                + ", which is random in another block."
                + " There, set a variable equal to it, and use that variable as a state.");
      }
      for (BlockData below = home;
          below != null && below.depth > block.depth;
          below = below.parent) {
        if (below.isRandom()) {
          throw new ModelException(
              "A formula of "
                  + block.place()
                  + " uses "
                  + symbol.path()
                  + ", but "
                  + below.place()
                  + " has outcomes, so that is not one number. State the formula in that block.");
        }
      }
    }
    for (Symbol symbol : block.randomParameters) {
      if (!used.contains(symbol)) {
        throw new ModelException(
            "No formula of "
                + block.place()
                + " uses its random parameter "
                + symbol.name
                + ". Declare the outcomes, and any family that they belong to, in that block before its formulas.");
      }
    }
  }

  private static Set<Symbol> symbols(BlockData block) {
    List<Node> formulas = new ArrayList<>();
    block.constraints.values().forEach(comparison -> formulas.addAll(comparison.sides()));
    if (block.objective != null) {
      formulas.add(block.objective);
    }
    Set<Symbol> used = new LinkedHashSet<>();
    for (Node node : Node.postOrder(formulas, any -> true)) {
      if (node instanceof Symbol symbol) {
        used.add(symbol);
      }
    }
    var watched =
        new Numbering(
            parameter -> {
              used.add(parameter);
              return block.valuesOf(parameter);
            });
    for (FamilyData family : block.families.byName.values()) {
      if (family instanceof VariableData variables) {
        variables.readBounds(new Expansion(watched), (position, low, high) -> {});
      }
    }
    block
        .families
        .rows
        .values()
        .forEach(rows -> rows.forEachRow(new Expansion(watched), row -> {}));
    return used;
  }
}
