package dev.blockwise.solve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.model.Evaluator;
import dev.blockwise.model.Model;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunTest {
  /** Halves the distance to 4 in each iteration. */
  private static final Method ASCENT =
      Method.of(
          "ascent",
          model -> {
            Evaluator f = model.evaluator();
            double[] x = f.start();
            return report -> {
              double slope = f.gradient(x)[0];
              x[0] += slope / 4;
              report.column("slope", slope).point(x).say("The slope was " + slope + ".");
              if (Math.abs(slope) < report.tolerance()) {
                report.solved(x, "The slope vanished.");
              }
            };
          });

  private final Model m = new Model("hill");

  RunTest() {
    m.variable("x");
    m.maximize("7 - (x - 4)^2");
  }

  @Test
  void aMethodOfOnesOwnGetsTablesAPlotAndAVerdict() {
    Result result = ASCENT.solve(m);
    assertEquals(Status.SOLVED, result.status());
    assertEquals(7, result.objective(), 1e-9);
    assertEquals(8, result.value("2*x"), 1e-5);
    assertEquals(
        List.of("iteration", "objective", "violation", "slope"), result.iterations().columnNames());
    assertEquals(3, result.iterations().doubleColumn("objective").get(0));
    assertEquals(Double.POSITIVE_INFINITY, result.bound());
    assertTrue(result.verdict().contains("own claim"));
    assertFalse(result.plot().getSeriesMap().isEmpty());
  }

  @Test
  void aClaimAtAnInfeasiblePointIsNeverSolved() {
    m.subjectTo("fence", "x <= 3");
    Result result = ASCENT.solve(m);
    assertEquals(Status.STALLED, result.status());
    assertTrue(result.verdict().contains("breaks constraint \"fence\" by 1"), result.verdict());
    assertEquals(3, result.value("x"), "the best feasible point");
    assertThrows(IllegalStateException.class, () -> result.price("fence"));
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> result.price("fense"))
            .getMessage()
            .contains("\"fence\"?"));
  }

  @Test
  void aClaimAtNoNumberIsNeverSolved() {
    Method lost =
        Method.of("lost", model -> report -> report.solved(new double[] {Double.NaN}, "Done."));
    assertEquals(Status.STALLED, lost.solve(m).status());
  }

  @Test
  void limitsKeepTheLogAndTheBestPointAndLeaveTheMethodAlone() {
    Result result = ASCENT.maxIterations(2).solve(m);
    assertEquals(Status.ITERATION_LIMIT, result.status());
    assertEquals(2, result.iterations().rowCount());
    assertEquals(3, result.value("x"));
    Result late = ASCENT.timeLimit(Duration.ZERO).solve(m);
    assertEquals(Status.TIME_LIMIT, late.status());
    assertEquals(-9, late.objective());
    assertEquals(Status.SOLVED, ASCENT.solve(m).status());
    assertThrows(IllegalArgumentException.class, () -> ASCENT.tolerance(0));
  }

  @Test
  void stepsTellWhatTheyDidAndStopAtTheEnd() {
    Run run = ASCENT.start(m);
    Step first = run.step();
    assertEquals("The slope was 8.0.", first.text());
    assertEquals(4, run.step().value("slope"));
    assertEquals(8, first.value("slope"));
    Result result = run.finish();
    assertEquals(ASCENT.solve(m).iterations().printAll(), result.iterations().printAll());
    assertTrue(run.step().text().startsWith("The run has already ended."));
    assertSame(result, run.finish());
  }

  @Test
  void anInterruptedRunKeepsItsLogAndGoesOn() {
    Run run = ASCENT.start(m);
    run.step();
    Thread.currentThread().interrupt();
    Result stopped = run.finish();
    assertTrue(Thread.interrupted(), "the flag stays set");
    assertEquals(Status.INTERRUPTED, stopped.status());
    assertEquals(Status.SOLVED, run.finish().status());
    assertEquals(1, stopped.iterations().rowCount());
    assertEquals(2, stopped.value("x"));
  }

  @Test
  void aMillionIterationsFitInTheLog() {
    Method counter =
        Method.of("counter", model -> report -> report.column("k", report.iteration()));
    Result result = counter.maxIterations(1_000_000).solve(m);
    assertEquals(1_000_000, result.iterationCount());
    assertEquals(1_000_000, result.iterations().last(1).doubleColumn("k").get(0));
  }

  @Test
  void aLargeRightHandSideExcusesNoWholeUnit() {
    var model = new Model("millions");
    model.variable("x");
    model.subjectTo("stock", "x <= 4000000");
    Method hasty =
        Method.of("hasty", any -> report -> report.solved(new double[] {4000001}, "Near"));
    assertEquals(Status.STALLED, hasty.solve(model).status());
  }
}
