package dev.blockwise.method.dantzigwolfe;

import dev.blockwise.model.internal.Partition;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.model.internal.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A linear problem in block-angular form. The master keeps the variables above the blocks, and
 * every row that uses one of them or several blocks.
 */
final class Layout {
  /** A row of the master, with its number in the problem. */
  record SharedRow(String name, int index, Row row) {}

  /** One coefficient of a block's variable in a shared row. */
  record Use(int row, int position, double coefficient) {}

  /** A block: its variables, its own rows, and its part in the shared ones. */
  record Piece(String name, int[] variables, List<Integer> rows, List<Use> uses) {}

  final Problem problem;
  final int commonCount;
  final double[] cost;
  final List<SharedRow> shared = new ArrayList<>();
  final List<Piece> pieces = new ArrayList<>();

  Layout(Problem problem) {
    this.problem = problem;
    var partition = new Partition(problem);
    commonCount = partition.commonVariableCount();
    cost = problem.objective().gradient(problem.start());
    List<Integer> sharedRows = new ArrayList<>(partition.couplingRows());
    for (Partition.Part part : partition.parts()) {
      List<Integer> own = new ArrayList<>();
      for (int i : part.localRows()) {
        (problem.row(i).body().columns()[0] < commonCount ? sharedRows : own).add(i);
      }
      int[] variables = IntStream.range(part.firstVariable(), part.endVariable()).toArray();
      pieces.add(new Piece(part.name(), variables, own, new ArrayList<>()));
    }
    sharedRows.addAll(partition.commonRows());
    sharedRows.forEach(i -> addShared(i, partition));
  }

  private void addShared(int index, Partition partition) {
    Row row = problem.row(index);
    int[] columns = row.body().columns();
    for (int k = 0; k < columns.length; k++) {
      if (columns[k] >= commonCount) {
        Piece piece = pieces.get(partition.partOf(columns[k]));
        piece
            .uses()
            .add(
                new Use(
                    shared.size(),
                    columns[k] - piece.variables()[0],
                    row.body().coefficients()[k]));
      }
    }
    shared.add(new SharedRow(problem.rowName(index), index, row));
  }
}
