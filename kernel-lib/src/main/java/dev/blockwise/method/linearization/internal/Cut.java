package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Partition;
import dev.blockwise.model.internal.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where the variables are cut into blocks.
 *
 * @param first each block's first variable, and then the number of variables
 */
record Cut(List<String> names, int[] first) {
  /** The common variables, if any, and then each part of the model. */
  static Cut byBlocks(Problem problem) {
    var partition = new Partition(problem);
    if (partition.parts().isEmpty()) {
      return whole(problem);
    }
    List<String> names = new ArrayList<>();
    IntStream.Builder first = IntStream.builder();
    if (partition.commonVariableCount() > 0) {
      names.add("common variables");
      first.add(0);
    }
    for (Partition.Part part : partition.parts()) {
      names.add(part.name());
      first.add(part.firstVariable());
    }
    return new Cut(names, first.add(problem.variableCount()).build().toArray());
  }

  static Cut whole(Problem problem) {
    return problem.variableCount() == 0
        ? new Cut(List.of(), new int[] {0})
        : new Cut(List.of(problem.name()), new int[] {0, problem.variableCount()});
  }
}
