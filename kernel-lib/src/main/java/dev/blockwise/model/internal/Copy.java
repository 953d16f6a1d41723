package dev.blockwise.model.internal;

import dev.blockwise.model.Model;
import java.util.HashMap;
import java.util.Objects;

/**
 * Copies what a model states, so that either can be edited without changing the other. Formulas are
 * immutable and are shared: in the copy, the original's symbols stand for their counterparts.
 */
public final class Copy {
  private Copy() {}

  /** A copy in which every variable is continuous. */
  public static Model relaxed(Model model) {
    Model copy = of(model);
    for (BlockData block : BlockData.of(copy).subtree()) {
      block.shared = block.shared.withInteger(new boolean[block.shared.columns()]);
      block.outcomes = block.outcomes.relaxed();
      for (Decision variable : block.variables) {
        variable.integer = false;
        variable.step = 0;
      }
    }
    return copy;
  }

  /** A copy with a constraint that holds each of the root's variables at its value. */
  public static Model withRootFixed(Model model, double[] values) {
    Model copy = of(model);
    BlockData root = BlockData.of(copy);
    int shared = root.shared.columns();
    for (int j = 0; j < values.length; j++) {
      Node variable =
          j < shared ? root.member(root.shared.names()[j]) : root.variables.get(j - shared);
      copy.subjectTo(
          "the plan, value " + (j + 1), Objects.requireNonNull(variable).equalTo(values[j]));
    }
    return copy;
  }

  static Model of(Model model) {
    return of(BlockData.of(model));
  }

  static Model of(BlockData original) {
    var copy = new Model(original.name());
    BlockData root = BlockData.of(copy);
    for (BlockData block : original.subtree()) {
      BlockData parent = root.copies.get(block.parent);
      fill(parent == null ? root : parent.addChild(block.name()), block);
    }
    root.hasOutcomes = original.hasOutcomes;
    root.maximize = original.maximize;
    root.senseSetBy = root.copies.get(original.senseSetBy);
    original.goals.forEach(goal -> root.goals.add(goal.copyIn(root)));
    root.split = original.split == null ? null : original.split.copy();
    return copy;
  }

  private static void fill(BlockData copy, BlockData block) {
    copy.originals = new HashMap<>(block.originals);
    copy.originals.put(block, block.variableCount());
    copy.originals.keySet().forEach(original -> copy.root.copies.put(original, copy));
    copy.shared = block.shared;

    copy.outcomes = block.outcomes;
    copy.randomParameters = block.randomParameters;
    copy.weight = block.weight;
    copy.objective = block.objective;
    copy.constraints.putAll(block.constraints);
    copy.values = block.values.copy();
    copy.names.putAll(block.names);
    copy.families.copyFrom(block.families);
    for (Decision variable : block.variables) {
      Decision twin = variable.copyIn(copy);
      copy.variables.add(twin);
      copy.names.replace(variable.name, twin);
    }
  }
}
