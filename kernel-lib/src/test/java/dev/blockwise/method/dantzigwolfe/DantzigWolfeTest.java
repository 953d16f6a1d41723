package dev.blockwise.method.dantzigwolfe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.method.Farmer;
import dev.blockwise.method.RandomTrees;
import dev.blockwise.model.Block;
import dev.blockwise.model.Model;
import dev.blockwise.solve.Result;
import dev.blockwise.solve.Run;
import dev.blockwise.solve.Status;
import dev.blockwise.solve.Step;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Table;

class DantzigWolfeTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** A earns 3 and B earns 2 for each unit of ore, and A can use 4 units: 12 + 2 * 2 = 16. */
  private static Model plants(double ceilingOfB, String shared) {
    var model = new Model("plants");
    Block a = model.block("A");
    a.variable("x", 0, INFINITY);
    a.subjectTo("furnace", "2*x <= 8");
    a.maximize("3*x");
    Block b = model.block("B");
    b.variable("x", 0, ceilingOfB);
    b.maximize("2*x");
    model.subjectTo("ore", shared);
    return model;
  }

  @Test
  void findsThePlanAndThePricesOfSharedAndOwnRows() {
    Result result = new DantzigWolfe().solve(plants(5, "A.x + B.x <= 6"));
    assertEquals(Status.SOLVED, result.status());
    assertEquals(16, result.objective(), 1e-9);
    assertEquals(16, result.bound(), 1e-9);
    assertEquals(2, result.value("B.x"), 1e-9);
    assertEquals(2, result.price("ore"), 1e-9);
    assertEquals(0.5, result.price("A.furnace"), 1e-9);
  }

  @Test
  void stepsTellOfPhaseOneAndOfEachAnswer() {
    Run run = new DantzigWolfe().start(plants(5, "A.x + B.x <= 6"));
    Step first = run.step();
    assertEquals(1, first.value("phase"));
    assertEquals(3, first.value("shortfall"), 1e-9);
    assertEquals(22, first.value("best bound"), 1e-9);
    assertTrue(first.text().contains("still breaks ore"), first.text());
    assertEquals(List.of("A", "B"), first.tables().get(1).stringColumn("block").asList());
    assertEquals(2, run.step().value("phase"));
  }

  @Test
  void anUnboundedBlockProposesARay() {
    Result result = new DantzigWolfe().solve(plants(INFINITY, "A.x + B.x <= 6"));
    assertEquals(16, result.objective(), 1e-9);
    Table proposals = result.table("proposals");
    Table rays = proposals.where(proposals.stringColumn("kind").isEqualTo("ray"));
    assertEquals(List.of("B"), rays.stringColumn("block").asList());
    assertEquals(2, rays.doubleColumn("weight").get(0), 1e-9);
  }

  @Test
  void namesWhatIsInfeasibleOrUnbounded() {
    Result greedy = new DantzigWolfe().solve(plants(5, "A.x + B.x >= 9.001"));
    assertEquals(Status.INFEASIBLE, greedy.status());
    assertTrue(greedy.verdict().contains("breaks ore"), greedy.verdict());
    Result endless = new DantzigWolfe().solve(plants(INFINITY, "A.x - B.x <= 6"));
    assertEquals(Status.UNBOUNDED, endless.status());
    assertTrue(endless.verdict().contains("B.x"), endless.verdict());
    Model broken = plants(5, "A.x + B.x <= 6");
    broken.subjectTo("order", "B.x >= 6");
    assertTrue(new DantzigWolfe().solve(broken).verdict().contains("block B alone"));
  }

  @Test
  void takesLinkingVariables() {
    Result result = new DantzigWolfe().solve(Farmer.model());
    assertEquals(108_390, result.objective(), 1e-6);
    assertEquals(275, result.price("land"), 1e-6);
  }

  @Test
  void refusesANonlinearModel() {
    String objection = new DantzigWolfe().objection(plants(5, "A.x^2 + B.x <= 6")).orElseThrow();
    assertTrue(objection.contains("\"ore\" is not linear"), objection);
  }

  @Test
  void threadsAndInterruptsChangeNoIteration() {
    Result alone = new DantzigWolfe().threads(1).solve(Farmer.model());
    Run run = new DantzigWolfe().threads(3).start(Farmer.model());
    run.step();
    Thread.currentThread().interrupt();
    Status paused = run.finish().status();
    assertTrue(Thread.interrupted());
    assertEquals(Status.INTERRUPTED, paused);
    assertEquals(alone.iterations().printAll(), run.finish().iterations().printAll());
  }

  @ParameterizedTest
  @CsvSource({"COUPLED, 0", "COUPLED, 3", "SCENARIOS, 2"})
  void agreesWithTheSolveInOnePiece(RandomTrees.Kind kind, int decades) {
    Map<Status, Integer> endings =
        RandomTrees.requireAgreement(new DantzigWolfe(), kind, decades, 100, 1e-6);
    assertEquals(Set.of(Status.SOLVED, Status.INFEASIBLE, Status.UNBOUNDED), endings.keySet());
  }
}
