package dev.blockwise.model.internal;

import dev.blockwise.model.Block;
import dev.blockwise.model.Expr;
import dev.blockwise.model.ModelException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model as methods read it: immutable, numbered, and always a minimisation.
 *
 * <pre>
 * minimise objective(x)  subject to  row(i).lower <= row(i).body(x) <= row(i).upper,  lower <= x <= upper
 * </pre>
 */
public final class Problem {
  /** One of several criteria: its value as the user wrote it, and its whole weight. */
  public record Aim(String name, Sum value, boolean maximize, Sum weight) {}

  private record RowIndex(Map<String, Integer> byName) {}

  private final Snapshot model;
  private volatile @Nullable Sum objective;
  private volatile @Nullable Tape statedTape;

  private final Map<String, Object> derived = new ConcurrentHashMap<>();

  /** Of a {@link #compact} problem with outcomes. */
  private final @Nullable Variants variants;

  Problem(Snapshot model) {
    this(model, null);
  }

  private Problem(Snapshot model, @Nullable Variants variants) {
    this.model = model;
    this.variants = variants;
  }

  /** The whole model that the block belongs to, as it stands now. */
  public static Problem of(Block block) {
    return of(BlockData.of(block));
  }

  static Problem of(BlockData block) {
    return block.problem();
  }

  /**
   * The model with each block once, under its first outcome, where {@link #of} would write out the
   * tree. It tells the model's shape and is the source of a {@link Stagewise}; never solve it.
   */
  public static Problem compact(Block block) {
    return compact(BlockData.of(block).root);
  }

  static Problem compact(BlockData root) {
    if (!root.hasOutcomes) {
      return of(root);
    }
    var variants = new Variants(root);
    return new Problem(variants.under(0).model, variants);
  }

  /** Whether each block of the model has one child at most. */
  public static boolean isChain(Block block) {
    return BlockData.of(block).root.subtree().stream().allMatch(at -> at.children.size() <= 1);
  }

  Optional<Variants> variants() {
    return Optional.ofNullable(variants);
  }

  Problem assembled(List<Snapshot.Piece> pieces, IntUnaryOperator newNumbers) {
    return new Problem(new Snapshot(model, pieces, newNumbers));
  }

  Snapshot.Stated contents(int block) {
    return model.stated.get(block);
  }

  double start(int variable) {
    return model.start[variable];
  }

  Problem regrouped(Placement placement) {
    return new Problem(new Snapshot(model, new Regrouping(this, placement)));
  }

  /** Whether a split made the blocks. Then paths do not mention them, and their weights are 1. */
  public boolean isSplit() {
    return model.regrouped;
  }

  /** The root as it is stated now, which may have grown since. */
  BlockData statement() {
    return model.root;
  }

  /** The variables or rows in the order in which they were stated, before any split. */
  int[] statedOrder(Axis axis) {
    int[] order = model.statedOrder.get(axis);
    return order != null ? order : IntStream.range(0, axis.count(this)).toArray();
  }

  /** Something immutable that follows from the problem alone, worked out once for all runs. */
  public <T> T derived(String name, Class<T> type, Supplier<T> work) {
    Object known = derived.get(name);
    if (known == null) {
      known = work.get();
      derived.put(name, known);
    }
    return type.cast(known);
  }

  public String name() {
    return model.root.name();
  }

  public boolean maximizes() {
    return model.maximize;
  }

  /** Converts a minimised value to the user's sense, or back. */
  public double reported(double value) {
    return model.maximize ? 0 - value : value;
  }

  /** Empty unless the model has criteria in place of an objective. */
  public List<Aim> criteria() {
    return List.copyOf(model.criteria);
  }

  public int blockCount() {
    return model.blocks.size();
  }

  /** Block 0 is the root. */
  public BlockInfo block(int block) {
    return model.blocks.get(block);
  }

  /** The block's path, or the model's name for the root. */
  public String blockName(int block) {
    return block == 0 ? name() : path(block(block).parent(), block(block).name());
  }

  private String path(int block, String member) {
    if (block == 0 || isSplit()) {
      return member;
    }
    Deque<String> steps = new ArrayDeque<>(List.of(member));
    for (int b = block; b > 0; b = block(b).parent()) {
      steps.push(block(b).name());
    }
    return String.join(".", steps);
  }

  /** The first variable of each block on the way from the root to this one, by depth. */
  public int[] firstVariablesAbove(int block) {
    int[] first = new int[block(block).depth() + 1];
    for (int b = block; b >= 0; b = block(b).parent()) {
      first[block(b).depth()] = block(b).firstVariable();
    }
    return first;
  }

  public int variableCount() {
    return model.lower.length;
  }

  public int blockOfVariable(int variable) {
    return model.blockOfVariable[variable];
  }

  /** The path, such as {@code A.x}. */
  public String variableName(int variable) {
    return path(blockOfVariable(variable), localVariableName(variable));
  }

  public String localVariableName(int variable) {
    BlockInfo block = block(blockOfVariable(variable));
    int stated = statedPosition(variable);
    return stated < 0
        ? block.shared().names()[variable - block.firstVariable()]
        : stated(block).variableNames()[stated];
  }

  public double lower(int variable) {
    return model.lower[variable];
  }

  public double upper(int variable) {
    return model.upper[variable];
  }

  /** Zero for a continuous variable; any other takes the values {@code gridOrigin + k * step}. */
  public double step(int variable) {
    int stated = statedPosition(variable);
    if (stated < 0) {
      return isSharedInteger(variable) ? 1 : 0;
    }
    return model.stated.get(blockOfVariable(variable)).steps()[stated];
  }

  public double gridOrigin(int variable) {
    int stated = statedPosition(variable);
    if (stated < 0) {
      return isSharedInteger(variable) ? Decision.gridOrigin(lower(variable), true) : 0;
    }
    return model.stated.get(blockOfVariable(variable)).origins()[stated];
  }

  private boolean isSharedInteger(int variable) {
    BlockInfo block = block(blockOfVariable(variable));
    return block.shared().integer()[variable - block.firstVariable()];
  }

  private int statedPosition(int variable) {
    BlockInfo block = block(blockOfVariable(variable));
    return variable - block.firstVariable() - block.shared().columns();
  }

  private Snapshot.Stated stated(BlockInfo block) {
    return model.stated.get(block.index());
  }

  /** A new copy of the start, which lies within the bounds. */
  public double[] start() {
    return model.start.clone();
  }

  /** Moves the point into the bounds. */
  public void clamp(double[] x) {
    for (int j = 0; j < x.length; j++) {
      x[j] = Math.max(lower(j), Math.min(upper(j), x[j]));
    }
  }

  /** Returns a user's point if it has the right length. */
  public double[] checked(double[] x) {
    if (x.length != variableCount()) {
      throw new IllegalArgumentException(
          "The point has "
              + x.length
              + " values, but model \""
              + name()
              + "\" has "
              + variableCount()
              + " variables. Give one value for each.");
    }
    return x;
  }

  public int rowCount() {
    return model.blockOfRow.length;
  }

  /** The block in which the row was stated. */
  public int blockOfRow(int row) {
    return model.blockOfRow[row];
  }

  public String rowName(int row) {
    return path(blockOfRow(row), localRowName(row));
  }

  public String localRowName(int row) {
    BlockInfo block = block(blockOfRow(row));
    int own = row - block.firstRow();
    int shared = block.shared().rows();
    return own < shared ? block.shared().rowNames()[own] : stated(block).rowNames()[own - shared];
  }

  /** A row. One that lies in shared arrays is built anew on each call, so keep it. */
  public Row row(int row) {
    BlockInfo block = block(blockOfRow(row));
    LinearData data = block.shared();
    int own = row - block.firstRow();
    if (own >= data.rows()) {
      return stated(block).rows()[own - data.rows()];
    }
    int[] first = firstVariablesAbove(block.index());
    var body = new Sum.Builder();
    for (int k = data.rowStart()[own]; k < data.rowStart()[own + 1]; k++) {
      body.linear(first[data.entryDepth()[k]] + data.entryColumn()[k], data.entryValue()[k]);
    }
    return new Row(data.rowLower()[own], body.build(), data.rowUpper()[own]);
  }

  public List<Row> rows() {
    return IntStream.range(0, rowCount()).mapToObj(this::row).toList();
  }

  /** The rows outside shared arrays, which are the only ones that can be nonlinear. */
  public IntStream statedRows() {
    return model.blocks.stream()
        .flatMapToInt(
            b -> IntStream.range(b.firstRow() + b.shared().rows(), b.firstRow() + b.rowCount()));
  }

  /** The bodies of those {@link #statedRows()} that need a tape, on one: they may share parts. */
  Tape statedTape() {
    Tape tape = statedTape;
    if (tape == null) {
      tape = Tape.of(statedRows().mapToObj(i -> row(i).body()).filter(Sum::needsTape).toList());
      statedTape = tape;
    }
    return tape;
  }

  /** The whole objective, weighted, to be minimised. */
  public Sum objective() {
    Sum total = objective;
    if (total == null) {
      var sum = new Sum.Builder();
      for (BlockInfo block : model.blocks) {
        LinearData data = block.shared();
        sum.add(block.probability(), block.stated())
            .constant(block.probability() * data.constant());
        for (int j = 0; j < data.columns(); j++) {
          sum.linear(block.firstVariable() + j, block.probability() * data.cost()[j]);
        }
      }
      total = sum.build();
      objective = total;
    }
    return total;
  }

  public boolean isLinear() {
    return model.blocks.stream().allMatch(block -> block.stated().isLinear())
        && statedRows().allMatch(i -> row(i).body().isLinear());
  }

  /** The largest violation of a row, bound or grid; infinite where a row is undefined. */
  public double violation(double[] x) {
    return Audit.of(this, x, 0).violation();
  }

  /** Which function is undefined at the point and why, as a sentence; empty if all are defined. */
  public Optional<String> whyUndefined(double[] x) {
    Optional<String> inObjective =
        whyUndefined(objective(), x).map(why -> "The objective is undefined: " + why + ".");
    return inObjective.or(
        () ->
            statedRows()
                .mapToObj(
                    i ->
                        whyUndefined(row(i).body(), x)
                            .map(
                                why ->
                                    "Constraint \"" + rowName(i) + "\" is undefined: " + why + "."))
                .flatMap(Optional::stream)
                .findFirst());
  }

  private static Optional<String> whyUndefined(Sum function, double[] x) {
    Sweep sweep = function.tape().newSweep();
    return Double.isFinite(sweep.evaluate(x))
        ? Optional.empty()
        : sweep.firstUndefined().or(() -> Optional.of("a number in it overflows"));
  }

  /** A term as the user would write it. */
  public String describe(Sum.Term term) {
    return Printer.text(term.formula(), slot -> variableName(slot.index()));
  }

  /** A variable's path or any formula, read in the root's scope. */
  public Sum formula(String text) {
    int variable = model.assembled ? findVariable(text.strip(), 0) : -1;
    if (variable >= 0) {
      return new Sum.Builder().linear(variable, 1).build();
    }
    // Names from files, and paths through blocks such as "wet year", need not parse as formulas.
    Node named = Names.find(text, model.root);
    return formula(named != null ? named : Parser.expression(text, model.root, "a formula"));
  }

  public Sum formula(Expr expression) {
    return model.numbering.sum(Node.of(expression), () -> "the formula");
  }

  private int findVariable(String path, int from) {
    BlockInfo block = block(from);
    for (int j = block.firstVariable(); j < block.firstVariable() + block.variableCount(); j++) {
      if (localVariableName(j).equals(path)) {
        return j;
      }
    }
    for (int child : block.children()) {
      String prefix = block(child).name() + ".";
      if (path.startsWith(prefix)) {
        return findVariable(path.substring(prefix.length()), child);
      }
    }
    return -1;
  }

  /** The row with this path. */
  public int rowIndex(String path) {
    int row = findRow(path, 0);
    row = row < 0 ? findRow(Names.normal(path), 0) : row;
    if (row < 0) {
      throw new ModelException(
          "Model \""
              + name()
              + "\" has no constraint \""
              + path
              + "\"."
              + Suggestions.didYouMean(
                  path, IntStream.range(0, rowCount()).mapToObj(this::rowName)));
    }
    return row;
  }

  private int findRow(String path, int from) {
    BlockInfo block = block(from);
    Integer row =
        derived("rows of " + from, RowIndex.class, () -> indexRows(block)).byName().get(path);
    if (row != null) {
      return row;
    }
    for (int child : isSplit() ? List.<Integer>of() : block.children()) {
      String prefix = block(child).name() + ".";
      if (path.startsWith(prefix)) {
        return findRow(path.substring(prefix.length()), child);
      }
    }
    return -1;
  }

  private RowIndex indexRows(BlockInfo block) {
    Map<String, Integer> byName = new HashMap<>();
    int end = isSplit() ? rowCount() : block.firstRow() + block.rowCount();
    for (int i = block.firstRow(); i < end; i++) {
      byName.putIfAbsent(localRowName(i), i);
    }
    return new RowIndex(byName);
  }
}
