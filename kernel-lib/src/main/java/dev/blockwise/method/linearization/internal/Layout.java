package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Problem;
import dev.blockwise.model.internal.Row;
import dev.blockwise.model.internal.Sum;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem cut into blocks, each a range of variables. A row within one block is local, and any
 * other is coupling. Common variables form a block of their own, so rows that link them to another
 * block are coupling too.
 *
 * <p>All first derivatives lie in one array. A block's part holds its share of the objective's
 * gradient, then its share of each row that uses it.
 */
final class Layout {
  static final int OBJECTIVE = -1;

  /** From this many blocks on, their working memory no longer fits in the processor's cache. */
  private static final int MANY_BLOCKS = 200;

  final Problem problem;
  final Row[] rows;
  final int[] blockOf;

  /** The rows that use each block, ascending. */
  final int[][] rowsOf;

  final int[] couplingRows;

  /** The position of each row among the coupling rows, or -1. */
  final int[] priceOf;

  /** The nonlinear terms within each block; null where there are none. */
  final @Nullable Piece[] own;

  final CurvedGroups[] curved;

  /** The nonlinear terms that join blocks, grouped by the blocks they join. */
  final List<Piece> ties;

  /** Whether the ties are so few or so crowded that they form one piece, of any rank. */
  final boolean tiesAreDense;

  private final List<String> names;
  private final int[] first;
  private final int[] offset;

  /** Where the coefficients of the linear parts belong, function after function. */
  private final int[] linearPositions;

  Layout(Problem problem, BlockPartition cut) {
    this.problem = problem;
    names = cut.names();
    first = cut.first();
    rows = problem.rows().toArray(Row[]::new);
    blockOf = new int[problem.variableCount()];
    for (int b = 0; b < blockCount(); b++) {
      Arrays.fill(blockOf, first[b], first[b + 1], b);
    }
    int[][] blocksOfRow = new int[rows.length][];
    priceOf = new int[rows.length];
    int prices = 0;
    for (int i = 0; i < rows.length; i++) {
      blocksOfRow[i] = blocksOf(rows[i].body().variables());
      priceOf[i] = blocksOfRow[i].length == 1 ? -1 : prices++;
    }
    couplingRows = IntStream.range(0, rows.length).filter(i -> priceOf[i] >= 0).toArray();
    rowsOf = transposed(blocksOfRow);
    offset = new int[blockCount() + 1];
    for (int b = 0; b < blockCount(); b++) {
      offset[b + 1] = Math.addExact(offset[b], Math.multiplyExact(1 + rowsOf[b].length, size(b)));
    }
    linearPositions = linearPositions();
    var pieces = new PieceCompiler(this);
    own = pieces.own;
    curved = pieces.curved;
    ties = pieces.ties;
    tiesAreDense = pieces.tiesAreDense;
  }

  /** The layout by blocks, which all runs on the problem share. */
  static Layout sliced(Problem problem) {
    return problem.derived(
        "sliced layout",
        Layout.class,
        () -> new Layout(problem, BlockPartition.byBlocks(problem).sliced(problem)));
  }

  private int[][] transposed(int[][] blocksOfRow) {
    int[] counts = new int[blockCount()];
    for (int[] blocks : blocksOfRow) {
      for (int b : blocks) {
        counts[b]++;
      }
    }
    int[][] users = new int[counts.length][];
    Arrays.setAll(users, b -> new int[counts[b]]);
    for (int i = rows.length - 1; i >= 0; i--) {
      for (int b : blocksOfRow[i]) {
        users[b][--counts[b]] = i;
      }
    }
    return users;
  }

  private int[] linearPositions() {
    IntStream.Builder positions = IntStream.builder();
    for (int function = OBJECTIVE; function < rows.length; function++) {
      for (int variable : function(function).columns()) {
        positions.add(position(function, variable));
      }
    }
    return positions.build().toArray();
  }

  /** A new array with the derivatives of the linear parts. */
  double[] constantSlopes() {
    double[] slopes = new double[offset[blockCount()]];
    int k = 0;
    for (int function = OBJECTIVE; function < rows.length; function++) {
      for (double coefficient : function(function).coefficients()) {
        slopes[linearPositions[k++]] = coefficient;
      }
    }
    return slopes;
  }

  boolean hasManyBlocks() {
    return blockCount() >= MANY_BLOCKS;
  }

  int blockCount() {
    return first.length - 1;
  }

  int variableCount() {
    return blockOf.length;
  }

  String name(int block) {
    return names.get(block);
  }

  int first(int block) {
    return first[block];
  }

  int size(int block) {
    return first[block + 1] - first[block];
  }

  Sum function(int function) {
    return function == OBJECTIVE ? problem.objective() : rows[function].body();
  }

  /** Where the derivatives of a block's k-th row begin; k may be {@link #OBJECTIVE}. */
  int start(int block, int k) {
    return offset[block] + (k + 1) * size(block);
  }

  /** Where one derivative lies; -1 if the function does not use the variable's block. */
  int position(int function, int variable) {
    int b = blockOf[variable];
    int k = function == OBJECTIVE ? OBJECTIVE : Arrays.binarySearch(rowsOf[b], function);
    return function != OBJECTIVE && k < 0 ? -1 : start(b, k) + variable - first[b];
  }

  int[] blocksOf(int[] ascendingVariables) {
    int[] blocks = new int[ascendingVariables.length];
    int count = 0;
    for (int variable : ascendingVariables) {
      if (count == 0 || blockOf[variable] != blocks[count - 1]) {
        blocks[count++] = blockOf[variable];
      }
    }
    return Arrays.copyOf(blocks, count);
  }
}
