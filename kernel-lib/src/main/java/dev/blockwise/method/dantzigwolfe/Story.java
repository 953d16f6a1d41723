package dev.blockwise.method.dantzigwolfe;

import dev.blockwise.method.dantzigwolfe.Subproblem.Answer;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.numeric.LinearProgram.Solution;
import dev.blockwise.plot.internal.Numbers;
import dev.blockwise.solve.internal.Log;
import dev.blockwise.solve.internal.Recorder;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A run in words and tables, with objectives in the user's sense. */
final class Story {
  /** Lists, and the price columns of the iteration table, stop after this many. */
  private static final int FEW = 6;

  private final Layout layout;
  private final Problem problem;
  private final Master master;
  private double[] weights = {};

  Story(Layout layout, Master master) {
    this.layout = layout;
    this.problem = layout.problem;
    this.master = master;
  }

  /** Records an iteration. */
  void tell(
      Recorder recorder, Solution mix, List<Answer> answers, boolean[] joined, double bestBound) {
    weights = mix.values();
    boolean phaseOne = master.inPhaseOne();
    double objective = phaseOne ? Double.NaN : mix.objective() + problem.objective().constant();
    double bound =
        objective
            + IntStream.range(0, joined.length)
                .mapToDouble(k -> Math.min(0, answers.get(k).value() - master.toBeat(mix, k)))
                .sum();
    Log row =
        recorder
            .row()
            .count("phase", phaseOne ? 1 : 2)
            .number("shortfall", phaseOne ? mix.objective() : 0)
            .number("master", shown(objective))
            .number("bound", shown(bound))
            .number("best bound", shown(bestBound))
            .number(
                "gap", Double.isFinite(bestBound) ? Math.max(0, objective - bestBound) : Double.NaN)
            .count("proposals", master.columnCount());
    Set<String> taken = new HashSet<>();
    for (int i = 0; i < Math.min(FEW, layout.shared.size()); i++) {
      String name = layout.shared.get(i).name();
      if (taken.add(name.toLowerCase(Locale.ROOT))) {
        row.number("price " + name, mix.prices()[i]);
      }
    }
    recorder.say(() -> masterSentence(mix, objective) + " " + blockSentence(joined, bound));
    recorder.show(() -> answerTable(mix, answers, joined));
  }

  private double shown(double minimised) {
    return Double.isFinite(minimised) ? problem.reported(minimised) : Double.NaN;
  }

  private String masterSentence(Solution mix, double objective) {
    List<String> prices =
        IntStream.range(0, layout.shared.size())
            .mapToObj(
                i -> Numbers.format(mix.prices()[i], 4) + " for " + layout.shared.get(i).name())
            .toList();
    String found =
        master.inPhaseOne()
            ? "Phase one: the best mix of the proposals still breaks "
                + list(master.brokenRows(mix))
                + ", so the blocks' own costs do not count yet."
            : "The best mix of the proposals has objective "
                + Numbers.format(shown(objective))
                + ".";
    return found + (prices.isEmpty() ? "" : " The master sent the prices " + list(prices) + ".");
  }

  private String blockSentence(boolean[] joined, double bound) {
    List<String> names =
        IntStream.range(0, joined.length)
            .filter(k -> joined[k])
            .mapToObj(k -> layout.pieces.get(k).name())
            .toList();
    String news =
        names.isEmpty()
            ? "At these prices no block can beat its part of the mix."
            : "At these prices " + list(names) + " proposed something better.";
    return Double.isFinite(bound)
        ? news + " The answers show that no plan beats " + Numbers.format(shown(bound)) + "."
        : news;
  }

  private Table answerTable(Solution mix, List<Answer> answers, boolean[] joined) {
    var table = new Log("what each block answered");
    double sign = master.inPhaseOne() ? 1 : problem.reported(1);
    for (int k = 0; k < answers.size(); k++) {
      List<Proposal> proposals = answers.get(k).proposals();
      Proposal last = proposals.get(proposals.size() - 1);
      table
          .text("block", layout.pieces.get(k).name())
          .text("kind", last.kind())
          .text("plan", describe(last))
          .number("value at the prices", sign * answers.get(k).value() + 0.0)
          .number("to beat", sign * master.toBeat(mix, k) + 0.0)
          .text("joins the master", joined[k] ? "yes" : "no")
          .endRow();
    }
    return table.snapshot().get();
  }

  private String describe(Proposal proposal) {
    int[] variables = layout.pieces.get(proposal.block()).variables();
    List<String> values =
        IntStream.range(0, variables.length)
            .filter(j -> proposal.plan()[j] != 0)
            .mapToObj(
                j ->
                    problem.variableName(variables[j])
                        + " = "
                        + Numbers.format(proposal.plan()[j], 4))
            .toList();
    return values.isEmpty() ? "all 0" : list(values);
  }

  /** What moves along a ray of the master. */
  String growing(double[] ray) {
    return list(
        Stream.concat(
                IntStream.range(0, layout.commonCount)
                    .filter(j -> ray[j] != 0)
                    .mapToObj(problem::variableName),
                master.columns().stream()
                    .filter(column -> ray[column.index()] != 0)
                    .map(column -> "the ray (" + describe(column.proposal()) + ")"))
            .toList());
  }

  static String list(List<String> items) {
    int last = Math.min(FEW, items.size() - 1);
    if (last <= 0) {
      return String.join("", items);
    }
    String tail = items.size() - last > 1 ? (items.size() - last) + " more" : items.get(last);
    return String.join(", ", items.subList(0, last)) + " and " + tail;
  }

  Map<String, Supplier<Table>> tables() {
    List<Master.Column> columns = master.columns();
    double[] mix = weights;
    Layout shape = layout;
    Map<String, Supplier<Table>> tables = new LinkedHashMap<>();
    tables.put("proposals", () -> proposalTable(shape, columns, mix));
    tables.put("plans", () -> planTable(shape, columns));
    return tables;
  }

  private static Table proposalTable(Layout layout, List<Master.Column> columns, double[] weights) {
    return Table.create(
        "proposals",
        IntColumn.indexColumn("proposal", columns.size(), 1),
        IntColumn.create("iteration", columns.stream().mapToInt(Master.Column::iteration)),
        StringColumn.create(
            "block", columns.stream().map(c -> layout.pieces.get(c.proposal().block()).name())),
        StringColumn.create("kind", columns.stream().map(c -> c.proposal().kind())),
        DoubleColumn.create(
            "objective",
            columns.stream().mapToDouble(c -> layout.problem.reported(c.proposal().cost()))),
        DoubleColumn.create(
            "weight",
            columns.stream()
                .mapToDouble(c -> c.index() < weights.length ? weights[c.index()] : 0)));
  }

  private static Table planTable(Layout layout, List<Master.Column> columns) {
    IntColumn numbers = IntColumn.create("proposal");
    StringColumn names = StringColumn.create("variable");
    DoubleColumn values = DoubleColumn.create("value");
    for (int p = 0; p < columns.size(); p++) {
      Proposal proposal = columns.get(p).proposal();
      int[] variables = layout.pieces.get(proposal.block()).variables();
      for (int j = 0; j < variables.length; j++) {
        numbers.append(p + 1);
        names.append(layout.problem.variableName(variables[j]));
        values.append(proposal.plan()[j]);
      }
    }
    return Table.create("plans", numbers, names, values);
  }
}
