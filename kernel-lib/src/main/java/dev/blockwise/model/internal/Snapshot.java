package dev.blockwise.model.internal;

import dev.blockwise.model.ModelException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Copies a model into the arrays and lists that a {@link Problem} reads. */
final class Snapshot {
  /** What one block states one by one, beside its shared arrays. */
  record Stated(
      String[] variableNames, double[] steps, double[] origins, String[] rowNames, Row[] rows) {}

  /** One block with its variables' numbers, for a problem that is put together from others. */
  record Piece(BlockInfo info, Stated stated, double[] lower, double[] upper, double[] start) {}

  final BlockData root;
  final boolean maximize;

  /**
   * Whether a split made the blocks. Then each variable and row holds its whole path as its name.
   */
  final boolean regrouped;

  /** Whether it was put together from pieces, whose names the stated model does not know. */
  final boolean assembled;

  /** After a split: the new number of each variable and row. */
  final Map<Axis, int[]> statedOrder;

  final Numbering numbering;
  final List<BlockInfo> blocks = new ArrayList<>();
  final List<Stated> stated = new ArrayList<>();
  final List<Problem.Aim> criteria = new ArrayList<>();
  final double[] lower;
  final double[] upper;
  final double[] start;
  final int[] blockOfVariable;
  final int[] blockOfRow;

  Snapshot(BlockData root) {
    this.root = root;
    maximize = root.maximize;
    regrouped = false;
    assembled = false;
    statedOrder = Map.of();
    List<BlockData> order = root.subtree();
    numbering = new Numbering(order);
    lower = new double[numbering.variableCount()];
    upper = new double[lower.length];
    start = new double[lower.length];
    blockOfVariable = new int[lower.length];

    IdentityHashMap<BlockData, Integer> index = new IdentityHashMap<>();
    order.forEach(block -> index.put(block, index.size()));
    int[] subtreeEnd = new int[order.size()];
    for (int b = order.size() - 1; b >= 0; b--) {
      subtreeEnd[b] = Math.max(subtreeEnd[b], b + 1);
      int parent = index.getOrDefault(order.get(b).parent, b);
      subtreeEnd[parent] = Math.max(subtreeEnd[parent], subtreeEnd[b]);
    }
    Map<Object, Sum> done = numberTogether(order);
    for (BlockData block : order) {
      add(block, index, subtreeEnd[blocks.size()], done);
    }
    root.goals.forEach(goal -> criteria.add(aim(goal, done)));
    blockOfRow = blockOfEachRow();
  }

  /** The same model in the blocks of a split. */
  Snapshot(Snapshot model, Regrouping split) {
    root = model.root;
    maximize = model.maximize;
    regrouped = true;
    assembled = false;
    statedOrder =
        Map.of(Axis.VARIABLES, split.newNumbers(), Axis.CONSTRAINTS, split.newRowNumbers());
    numbering = new Numbering(model.numbering, j -> split.newNumbers()[j]);
    lower = split.reordered(model.lower);
    upper = split.reordered(model.upper);
    start = split.reordered(model.start);
    blockOfVariable = new int[lower.length];

    int count = split.blockCount();
    int firstVariable = 0;
    int firstRow = 0;
    for (int b = 0; b < count; b++) {
      Stated own = split.contents(b);
      int variables = own.variableNames().length;
      int rows = own.rows().length;
      boolean top = b == 0;
      stated.add(own);
      blocks.add(
          new BlockInfo(
              b,
              top ? root.name() : "B" + b,
              top ? -1 : 0,
              top ? IntStream.range(1, count).boxed().toList() : List.of(),
              top ? count : b + 1,
              top ? 0 : 1,
              1,
              1,
              firstVariable,
              variables,
              firstRow,
              rows,
              LinearData.EMPTY,
              split.cost(b)));
      Arrays.fill(blockOfVariable, firstVariable, firstVariable + variables, b);

      firstVariable += variables;
      firstRow += rows;
    }
    blockOfRow = blockOfEachRow();
    for (Problem.Aim aim : model.criteria) {
      criteria.add(
          new Problem.Aim(
              aim.name(),
              split.renumbered(aim.value()),
              aim.maximize(),
              split.renumbered(aim.weight())));
    }
  }

  /** A problem of these blocks, in which the model's variables have new numbers. */
  Snapshot(Snapshot model, List<Piece> pieces, IntUnaryOperator newNumbers) {
    root = model.root;
    maximize = model.maximize;
    regrouped = model.regrouped;
    assembled = true;
    statedOrder = Map.of();
    numbering = new Numbering(model.numbering, newNumbers);
    lower = joined(pieces, Piece::lower);
    upper = joined(pieces, Piece::upper);
    start = joined(pieces, Piece::start);
    blockOfVariable = new int[lower.length];
    for (Piece piece : pieces) {
      int first = piece.info.firstVariable();
      Arrays.fill(blockOfVariable, first, first + piece.lower.length, blocks.size());
      blocks.add(piece.info);
      stated.add(piece.stated);
    }
    blockOfRow = blockOfEachRow();
  }

  private static double[] joined(List<Piece> pieces, Function<Piece, double[]> part) {
    return pieces.stream().map(part).flatMapToDouble(Arrays::stream).toArray();
  }

  private int[] blockOfEachRow() {
    int[] owners = new int[blocks.stream().mapToInt(BlockInfo::rowCount).sum()];
    for (BlockInfo block : blocks) {
      Arrays.fill(owners, block.firstRow(), block.firstRow() + block.rowCount(), block.index());
    }
    return owners;
  }

  /**
   * The sum of each objective, criterion and single constraint, by the identity of its formula or
   * comparison. It is empty if one has a fault.
   */
  private Map<Object, Sum> numberTogether(List<BlockData> order) {
    List<Object> keys = new ArrayList<>();
    for (BlockData block : order) {
      if (block.objective != null) {
        keys.add(block.objective);
      }
      block.constraints.forEach(
          (key, comparison) -> {
            if (!block.families.rows.containsKey(key)) {
              keys.add(comparison);
            }
          });
    }
    root.goals.stream().map(goal -> goal.formula).filter(Objects::nonNull).forEach(keys::add);
    List<Sum> sums = numbering.sums(keys.stream().map(Snapshot::formula).toList());
    Map<Object, Sum> done = new IdentityHashMap<>(sums.size());
    for (int k = 0; k < sums.size(); k++) {
      done.put(keys.get(k), sums.get(k));
    }
    return done;
  }

  private static Node formula(Object key) {
    return key instanceof Comparison comparison ? comparison.gap() : (Node) key;
  }

  private Sum sum(Object key, Map<Object, Sum> done, Supplier<String> place) {
    Sum known = done.get(key);
    return known != null ? known : numbering.sum(formula(key), place);
  }

  private void add(
      BlockData block,
      IdentityHashMap<BlockData, Integer> index,
      int subtreeEnd,
      Map<Object, Sum> done) {
    int b = blocks.size();
    int parent = index.getOrDefault(block.parent, -1);
    int firstVariable =
        b == 0 ? 0 : blocks.get(b - 1).firstVariable() + blocks.get(b - 1).variableCount();
    int firstRow = b == 0 ? 0 : blocks.get(b - 1).firstRow() + blocks.get(b - 1).rowCount();
    Sum objective =
        block.objective == null
            ? Sum.ZERO
            : sum(block.objective, done, () -> "the objective of " + block.place());
    Map<String, Row> rows = rows(block, done);
    List<Integer> children = new ArrayList<>();
    block.children.values().forEach(child -> children.add(index.get(child)));
    var info =
        new BlockInfo(
            b,
            block.name(),
            parent,
            List.copyOf(children),
            subtreeEnd,
            block.depth,
            block.weight,
            block.weight * (parent < 0 ? 1 : blocks.get(parent).probability()),
            firstVariable,
            block.shared.columns() + block.variables.size(),
            firstRow,
            block.shared.rows() + rows.size(),
            block.shared,
            objective.scaled(maximize ? -1 : 1));
    blocks.add(info);

    copyVariables(block, info);

    int count = block.variables.size();
    var own =
        new Stated(
            new String[count],
            new double[count],
            new double[count],
            rows.keySet().toArray(new String[0]),
            rows.values().toArray(new Row[0]));
    for (int k = 0; k < count; k++) {
      Decision variable = block.variables.get(k);
      own.variableNames()[k] = variable.name;
      own.steps()[k] = variable.step;
      own.origins()[k] =
          Decision.gridOrigin(lower[firstVariable + variable.position], variable.integer);
    }
    stated.add(own);
  }

  private void copyVariables(BlockData block, BlockInfo info) {
    int first = info.firstVariable();
    System.arraycopy(block.shared.lower(), 0, lower, first, block.shared.columns());
    System.arraycopy(block.shared.upper(), 0, upper, first, block.shared.columns());
    for (Decision variable : block.variables) {
      lower[first + variable.position] = variable.lower;
      upper[first + variable.position] = variable.upper;
      start[first + variable.position] = variable.start;
    }
    for (FamilyData family : block.families.byName.values()) {
      if (family instanceof VariableData variables) {
        variables.readBounds(
            new Expansion(numbering),
            (position, low, high) -> {
              int j = first + position;
              lower[j] = Math.max(lower[j], low);
              upper[j] = Math.min(upper[j], high);
              block
                  .variables
                  .get(position - block.shared.columns())
                  .requireRoom(lower[j], upper[j]);
            });
      }
    }
    for (int j = first; j < first + info.variableCount(); j++) {
      start[j] = Math.max(lower[j], Math.min(upper[j], start[j]));
      blockOfVariable[j] = info.index();
    }
  }

  private Map<String, Row> rows(BlockData block, Map<Object, Sum> done) {
    Map<String, Row> rows = new LinkedHashMap<>();
    block.constraints.forEach(
        (key, comparison) -> {
          RowFamily family = block.families.rows.get(key);
          if (family == null) {
            Supplier<String> place = place(block, key);
            Node reach = comparison.reach();
            Sum gap = sum(comparison, done, place);
            put(
                rows,
                block,
                key,
                row(comparison, gap, reach == null ? null : numbering.sum(reach, place), place));
          } else {
            addFamily(rows, block, family, comparison);
          }
        });
    return rows;
  }

  private void addFamily(
      Map<String, Row> rows, BlockData block, RowFamily family, Comparison comparison) {
    var expansion = new Expansion(numbering);
    Template outer = family.reach();
    family.forEachRow(
        expansion,
        name -> {
          Supplier<String> place = place(block, name);
          Sum gap = Numbering.finiteSum(expansion.numbered(family.gap()), place);
          Sum reach = outer == null ? null : Numbering.finiteSum(expansion.numbered(outer), place);
          put(rows, block, name, row(comparison, gap, reach, place));
        });
  }

  /** A changed parameter can widen a family's condition until it takes in another row's name. */
  private static void put(Map<String, Row> rows, BlockData block, String name, Row row) {
    if (rows.put(name, row) != null) {
      throw block.taken("a constraint \"" + name + "\"");
    }
  }

  private static Supplier<String> place(BlockData block, String row) {
    return () -> "constraint \"" + block.pathOf(row) + "\"";
  }

  private static Row row(
      Comparison comparison, Sum gap, @Nullable Sum reach, Supplier<String> place) {
    Sum body = gap.withConstant(0);
    double near = 0 - gap.constant();
    boolean atMost = comparison.sense() == Comparison.Sense.AT_MOST;
    double far = atMost ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    if (comparison.sense() == Comparison.Sense.EQUAL) {
      far = near;
    } else if (reach != null) {
      far = near + reach.constant();
    }
    Row row = atMost ? new Row(far, body, near) : new Row(near, body, far);
    if (row.lower() > row.upper()) {
      throw new ModelException("The range of " + place.get() + " is empty. Exchange its two ends.");
    }
    return row;
  }

  private Problem.Aim aim(Goal goal, Map<Object, Sum> done) {
    if (goal.formula == null) {
      throw new ModelException(
          "There is no formula in " + goal.place() + ". Add .minimize(...) or .maximize(...).");
    }
    Sum weight = numbering.sum(goal.factor, goal::place).scaled(goal.weight);
    return new Problem.Aim(goal.name, sum(goal.formula, done, goal::place), goal.maximize, weight);
  }
}
