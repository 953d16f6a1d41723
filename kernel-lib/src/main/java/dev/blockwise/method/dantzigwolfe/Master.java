package dev.blockwise.method.dantzigwolfe;

import dev.blockwise.model.internal.Row;
import dev.blockwise.numeric.LinearProgram;
import dev.blockwise.numeric.LinearProgram.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The restricted master program: the best mix of the proposals so far. Its rows are the shared
 * rows, then one for each block that makes the weights of its vertices add up to 1. In phase one
 * only the slack of the shared rows has a cost; in phase two that slack is gone.
 */
final class Master {
  /** A row that needs less slack than this, in its own unit, is met. */
  private static final double MET = 1e-9;

  /** A proposal, when it came, and its column. */
  record Column(Proposal proposal, int iteration, int index) {}

  /** A variable that lets a shared row be broken on one side. */
  private record Slack(int row, int column, double unit) {}

  private final Layout layout;
  private final LinearProgram program = new LinearProgram();
  private final List<Slack> slacks = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private final List<List<Proposal>> known = new ArrayList<>();
  private boolean phaseOne = true;

  Master(Layout layout) {
    this.layout = layout;
    for (int j = 0; j < layout.commonCount; j++) {
      program.addColumn(layout.problem.lower(j), layout.problem.upper(j), 0);
    }
    layout.shared.forEach(shared -> addSharedRow(shared.row()));
    for (int k = 0; k < layout.pieces.size(); k++) {
      program.addRow(1, 1, new double[0]);
      known.add(new ArrayList<>());
    }
  }

  private void addSharedRow(Row row) {
    int[] own = IntStream.of(row.body().columns()).filter(j -> j < layout.commonCount).toArray();
    int i =
        program.addRow(
            row.lower(), row.upper(), own, Arrays.copyOf(row.body().coefficients(), own.length));
    double unit = DoubleStream.of(row.body().coefficients()).map(Math::abs).max().orElse(1);
    for (double sign : new double[] {1, -1}) {
      if (Double.isFinite(sign > 0 ? row.lower() : row.upper())) {
        int column =
            program.addColumn(
                0, Double.POSITIVE_INFINITY, 1, new int[] {i}, new double[] {sign * unit});
        slacks.add(new Slack(i, column, unit));
      }
    }
  }

  boolean inPhaseOne() {
    return phaseOne;
  }

  List<Column> columns() {
    return List.copyOf(columns);
  }

  int columnCount() {
    return columns.size();
  }

  /** Adds a proposal that touches the given shared rows, unless it is there already. */
  boolean add(Proposal proposal, int[] sharedRows, int iteration) {
    if (known.get(proposal.block()).stream().anyMatch(proposal::repeats)) {
      return false;
    }
    int[] rows = Arrays.copyOf(sharedRows, sharedRows.length + 1);
    double[] values = Arrays.copyOf(proposal.use(), rows.length);
    rows[sharedRows.length] = layout.shared.size() + proposal.block();
    values[sharedRows.length] = proposal.ray() ? 0 : 1;
    int index =
        program.addColumn(
            0, Double.POSITIVE_INFINITY, phaseOne ? 0 : proposal.cost(), rows, values);
    known.get(proposal.block()).add(proposal);
    return columns.add(new Column(proposal, iteration, index));
  }

  /** Finds the best mix, and goes on to phase two as soon as it needs no slack. */
  Solution solve(BooleanSupplier mustStop) {
    Solution mix = program.solve(mustStop);
    if (phaseOne && mix.isOptimal() && brokenRows(mix).isEmpty()) {
      beginPhaseTwo(mix);
      return program.solve(mustStop);
    }
    return mix;
  }

  /** Restores the true costs. What slack is left is rounding error, and stays as it is. */
  void beginPhaseTwo(Solution mix) {
    phaseOne = false;
    for (Slack slack : slacks) {
      program.setBounds(slack.column(), mix.values()[slack.column()], mix.values()[slack.column()]);
      program.setCost(slack.column(), 0);
    }
    for (int j = 0; j < layout.commonCount; j++) {
      program.setCost(j, layout.cost[j]);
    }
    columns.forEach(column -> program.setCost(column.index(), column.proposal().cost()));
  }

  /** The names of the shared rows that a mix of phase one breaks. */
  List<String> brokenRows(Solution mix) {
    return slacks.stream()
        .filter(slack -> mix.values()[slack.column()] * Math.max(1, slack.unit()) > MET)
        .map(slack -> layout.shared.get(slack.row()).name())
        .toList();
  }

  /** What the block's part of the mix costs at the mix's prices: the figure for it to beat. */
  double toBeat(Solution mix, int block) {
    return 0 - mix.prices()[layout.shared.size() + block];
  }

  /** The mix as a point of the problem. */
  double[] point(Solution mix) {
    double[] x = new double[layout.problem.variableCount()];
    System.arraycopy(mix.values(), 0, x, 0, layout.commonCount);
    for (Column column : columns) {
      double weight = mix.values()[column.index()];
      Layout.Piece piece = layout.pieces.get(column.proposal().block());
      for (int j = 0; weight != 0 && j < piece.variables().length; j++) {
        x[piece.variables()[j]] += weight * column.proposal().plan()[j];
      }
    }
    layout.problem.clamp(x);
    return x;
  }

  void close() {
    program.close();
  }
}
