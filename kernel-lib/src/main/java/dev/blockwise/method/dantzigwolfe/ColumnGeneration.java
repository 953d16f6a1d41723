package dev.blockwise.method.dantzigwolfe;

import dev.blockwise.method.dantzigwolfe.Subproblem.Answer;
import dev.blockwise.model.internal.Problem;
import dev.blockwise.numeric.LinearProgram.Solution;
import dev.blockwise.numeric.LinearProgram.Verdict;
import dev.blockwise.plot.internal.Numbers;
import dev.blockwise.solve.Status;
import dev.blockwise.solve.internal.ConvergencePlot;
import dev.blockwise.solve.internal.Recorder;
import dev.blockwise.solve.internal.Solver;
import dev.blockwise.solve.internal.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** One run of {@link DantzigWolfe}. */
final class ColumnGeneration implements Solver {
  /** Differences this small beside their terms are rounding error. */
  private static final double ROUNDING = 1e-11;

  /** A least violation above this proves the model infeasible. */
  private static final double VIOLATION = 1e-7;

  private final Problem problem;
  private final double tolerance;
  private final Workers workers;
  private final Layout layout;
  private final Master master;
  private final Story story;
  private final List<Subproblem> blocks = new ArrayList<>();
  private boolean opened;
  private double bestBound = Double.NEGATIVE_INFINITY;

  ColumnGeneration(Problem problem, double tolerance, Workers workers) {
    this.problem = problem;
    this.tolerance = tolerance;
    this.workers = workers;
    layout = new Layout(problem);
    master = new Master(layout);
    story = new Story(layout, master);
  }

  @Override
  public void iterate(Recorder recorder) {
    if (!opened && !collectOpeningPlans(recorder)) {
      return;
    }
    // 1. The master mixes the proposals, which puts prices on the shared rows.
    Solution mix = master.solve(recorder::mustStop);
    if (!mix.isOptimal()) {
      endWithoutMix(mix, recorder);
      return;
    }
    double[] x = master.point(mix);
    recorder.point(x);

    // 2. Each block finds its cheapest plan at those prices.
    List<Answer> answers = ask(mix.prices(), !master.inPhaseOne(), recorder);
    if (answers.size() < blocks.size()) {
      return;
    }

    // 3. No mix can gain more than the blocks' reduced costs. A plan with a negative one joins.
    double bound = mix.objective();
    double noise = 0;
    boolean[] joined = new boolean[blocks.size()];
    for (int k = 0; k < blocks.size(); k++) {
      double reducedCost = answers.get(k).value() - master.toBeat(mix, k);
      double rounding = ROUNDING * (answers.get(k).size() + Math.abs(master.toBeat(mix, k)));
      bound += Math.min(0, reducedCost);
      noise += rounding;
      joined[k] = reducedCost < -rounding && admit(answers.get(k), recorder.iteration());
    }
    boolean grown = IntStream.range(0, joined.length).anyMatch(k -> joined[k]);

    // 4. Stop when the bounds meet.
    if (master.inPhaseOne()) {
      story.tell(recorder, mix, answers, joined, bestBound);
      judgePhaseOne(mix, bound - 100 * noise, grown, recorder);
    } else {
      raiseBound(bound + problem.objective().constant(), mix.prices(), answers, recorder);
      story.tell(recorder, mix, answers, joined, bestBound);
      judgePhaseTwo(x, mix, noise, grown, recorder);
    }
  }

  /** Every block's best plan when the shared rows cost nothing. False if the run has ended. */
  private boolean collectOpeningPlans(Recorder recorder) {
    while (blocks.size() < layout.pieces.size()) {
      recorder.checkpoint();
      blocks.add(new Subproblem(layout, blocks.size()));
    }
    double[] free = new double[layout.shared.size()];
    List<Answer> answers = ask(free, true, recorder);
    if (answers.size() < blocks.size()) {
      return false;
    }
    answers.forEach(answer -> admit(answer, 0));
    double bound =
        problem.objective().constant() + answers.stream().mapToDouble(Answer::value).sum();
    for (int j = 0; j < layout.commonCount; j++) {
      double cost = layout.cost[j];
      bound += cost == 0 ? 0 : cost * (cost > 0 ? problem.lower(j) : problem.upper(j));
    }
    raiseBound(bound, free, answers, recorder);
    recorder.say(
        () -> "To begin, each block proposed its best plan, ignoring the shared constraints.");
    opened = true;
    return true;
  }

  /** The blocks' answers; none if a block has no plan, which ends the run. */
  private List<Answer> ask(double[] prices, boolean ownCosts, Recorder recorder) {
    Answer[] answers = new Answer[blocks.size()];
    workers.forEach(
        answers.length,
        recorder::checkpoint,
        (worker, k) -> answers[k] = blocks.get(k).answer(prices, ownCosts, recorder::mustStop));
    recorder.checkpoint();
    recorder.blockSolves(answers.length);
    for (int k = 0; k < answers.length; k++) {
      if (answers[k].proposals().isEmpty()) {
        String block = layout.pieces.get(k).name();
        if (answers[k].verdict() == Verdict.INFEASIBLE && !opened) {
          recorder.stop(
              Status.INFEASIBLE,
              "No point meets the bounds and constraints of block " + block + " alone.");
        } else {
          stall(
              "The linear program of block " + block + " could not be solved accurately.",
              recorder);
        }
        return List.of();
      }
    }
    return List.of(answers);
  }

  private boolean admit(Answer answer, int iteration) {
    boolean added = false;
    for (Proposal proposal : answer.proposals()) {
      added |= master.add(proposal, blocks.get(proposal.block()).sharedRows, iteration);
    }
    return added;
  }

  /** Keeps the highest bound, with the prices that prove it. */
  private void raiseBound(double bound, double[] prices, List<Answer> answers, Recorder recorder) {
    if (!Double.isFinite(bound) || bound < bestBound) {
      return;
    }
    bestBound = bound;
    double[] all = new double[problem.rowCount()];
    for (int i = 0; i < layout.shared.size(); i++) {
      all[layout.shared.get(i).index()] = prices[i];
    }
    for (int k = 0; k < answers.size(); k++) {
      List<Integer> rows = layout.pieces.get(k).rows();
      for (int i = 0; i < rows.size(); i++) {
        all[rows.get(i)] = answers.get(k).rowPrices()[i];
      }
    }
    recorder.bound(bound);
    recorder.prices(all);
  }

  private void judgePhaseOne(
      Solution mix, double leastViolation, boolean grown, Recorder recorder) {
    if (leastViolation > VIOLATION) {
      recorder.stop(
          Status.INFEASIBLE,
          "The prices of phase one prove that no mix of the blocks' plans meets the shared"
              + " constraints. The nearest mix so far breaks "
              + Story.list(master.brokenRows(mix))
              + ".");
    } else if (!grown && mix.objective() <= VIOLATION) {
      master.beginPhaseTwo(mix);
    } else if (!grown) {
      stall("Phase one neither found a feasible mix nor proved that there is none.", recorder);
    }
  }

  private void judgePhaseTwo(
      double[] x, Solution mix, double noise, boolean grown, Recorder recorder) {
    double objective = mix.objective() + problem.objective().constant();
    double gap = Math.max(objective, problem.objective().value(x)) - bestBound;
    // Near an objective of 0 a relative gap never closes, so the last word is an absolute one.
    double allowed =
        grown
            ? tolerance * Math.abs(objective)
            : tolerance * Math.max(1, Math.abs(objective)) + noise;
    if (gap <= allowed) {
      recorder.solved(
          x,
          "The master's mix and the bound from the blocks' answers differ by "
              + Numbers.format(Math.max(0, gap), 2)
              + ", so this is a global optimum to that accuracy.");
    } else if (!grown) {
      stall(
          "The blocks repeat their proposals, yet the gap is still " + Numbers.format(gap, 3) + ".",
          recorder);
    }
  }

  private void endWithoutMix(Solution mix, Recorder recorder) {
    recorder.checkpoint();
    if (mix.verdict() == Verdict.UNBOUNDED
        && !master.inPhaseOne()
        && recorder.isFeasible(master.point(mix))) {
      recorder.point(master.point(mix));
      recorder.stop(
          Status.UNBOUNDED,
          "From a feasible mix, the objective improves for ever along "
              + story.growing(mix.ray())
              + ". Look for a missing bound or constraint.");
    } else {
      stall("The master program could not be solved accurately.", recorder);
    }
  }

  private static void stall(String what, Recorder recorder) {
    recorder.stop(
        Status.STALLED,
        what + " Rounding error is the likely cause: bring the model's numbers closer to 1.");
  }

  @Override
  public Map<String, Supplier<Table>> tables() {
    return story.tables();
  }

  @Override
  public Drawing drawing() {
    return ConvergencePlot.columns("objective", "master", "best bound");
  }

  @Override
  public void close() {
    master.close();
    blocks.forEach(Subproblem::close);
  }
}
