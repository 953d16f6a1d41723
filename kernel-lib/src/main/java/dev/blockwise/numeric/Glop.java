package dev.blockwise.numeric;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import dev.blockwise.numeric.LpData.Line;
import java.lang.ref.Cleaner;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * One native GLOP model, kept in step with an {@link LpData}. It keeps its basis between solves.
 */
final class Glop implements AutoCloseable {
  /** How the engine goes about it. Presolve cannot tell unbounded from infeasible. */
  enum Strategy {
    DUAL("use_dual_simplex:true use_preprocessing:false use_scaling:false"),
    PRIMAL("use_dual_simplex:false use_preprocessing:false use_scaling:true"),
    PRESOLVED_DUAL("use_dual_simplex:true use_preprocessing:true use_scaling:true"),
    PRESOLVED_PRIMAL("use_dual_simplex:false use_preprocessing:true use_scaling:true");

    private final String parameters;

    Strategy(String parameters) {
      this.parameters = parameters;
    }
  }

  /** The engine's own checks are off because {@link LpCheck} makes them on the unscaled data. */
  private static final String COMMON =
      " primal_feasibility_tolerance:1e-9 dual_feasibility_tolerance:1e-9"
          + " change_status_to_imprecise:false provide_strong_optimal_guarantee:false";

  private static final int LINES_BETWEEN_POLLS = 1024;
  private static final Cleaner CLEANER = Cleaner.create();
  private static final Set<Glop> SOLVING = ConcurrentHashMap.newKeySet();
  private static final AtomicBoolean WATCHING = new AtomicBoolean();
  private static final Executor SOON =
      CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS, Runnable::run);

  /** A native column and the scaled numbers that it holds. */
  private static final class Column {
    final MPVariable handle;
    double lower;
    double upper;
    double cost;

    Column(MPVariable handle) {
      this.handle = handle;
    }
  }

  /** A native row and the scaled sides that it holds. */
  private static final class Constraint {
    final MPConstraint handle;
    double lower;
    double upper;
    int edits = -1;

    Constraint(MPConstraint handle) {
      this.handle = handle;
    }
  }

  final LpScaling scaling = new LpScaling();
  private final LpData data;
  private final MPSolver solver;
  private final MPObjective objective;
  private final Cleaner.Cleanable cleanable;
  private final List<Column> columns = new ArrayList<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private volatile BooleanSupplier mustStop = () -> false;
  private boolean closed;

  Glop(LpData data, Strategy strategy) {
    NativeLibraries.load();
    this.data = data;
    solver = new MPSolver("", MPSolver.OptimizationProblemType.GLOP_LINEAR_PROGRAMMING);
    cleanable = CLEANER.register(this, solver::delete);
    objective = solver.objective();
    // The limit ends a cycle; another strategy then takes over.
    long pivots = 20_000 + 20L * (data.columns + data.rows.size());
    String parameters = strategy.parameters + COMMON + " max_number_of_iterations:" + pivots;
    if (!solver.setSolverSpecificParametersAsString(parameters)) {
      throw new IllegalStateException("GLOP refuses the parameters " + parameters);
    }
  }

  /**
   * Solves the data as they are now.
   *
   * @param values receives the point, if the result is true
   * @param prices receives the rows' multipliers, if the result is true
   * @return whether the engine claims an optimum
   */
  boolean solve(BooleanSupplier stop, double[] values, double[] prices) {
    mustStop = stop;
    // Being in the set also keeps the cleaner away while native calls run.
    SOLVING.add(this);
    try {
      watch();
      scaling.extend(data);
      if (!sendColumns() || !sendRows() || solver.solve() != MPSolver.ResultStatus.OPTIMAL) {
        return false;
      }
      for (int j = 0; j < values.length; j++) {
        values[j] = columns.get(j).handle.solutionValue() * scaling.column[j];
      }
      for (int i = 0; i < prices.length; i++) {
        prices[i] = 0 - constraints.get(i).handle.dualValue() * scaling.row[i] / scaling.objective;
      }
      return true;
    } finally {
      SOLVING.remove(this);
      mustStop = () -> false;
    }
  }

  private boolean sendColumns() {
    for (int j = 0; j < data.columns; j++) {
      if (j == columns.size()) {
        if (j % LINES_BETWEEN_POLLS == 0 && mustStop.getAsBoolean()) {
          return false;
        }
        columns.add(new Column(solver.makeNumVar(0, 0, "x")));
      }
      Column column = columns.get(j);
      double lower = data.lower[j] / scaling.column[j];
      double upper = data.upper[j] / scaling.column[j];
      double cost = data.cost[j] * scaling.column[j] * scaling.objective;
      if (lower != column.lower || upper != column.upper) {
        column.lower = lower;
        column.upper = upper;
        column.handle.setBounds(LpData.side(lower), LpData.side(upper));
      }
      if (cost != column.cost) {
        column.cost = cost;
        objective.setCoefficient(column.handle, cost);
      }
    }
    return true;
  }

  private boolean sendRows() {
    for (int i = 0; i < data.rows.size(); i++) {
      if (i == constraints.size()) {
        if (i % LINES_BETWEEN_POLLS == 0 && mustStop.getAsBoolean()) {
          return false;
        }
        constraints.add(new Constraint(solver.makeConstraint(0, 0, "r")));
      }
      Constraint constraint = constraints.get(i);
      Line row = data.rows.get(i);
      double lower = row.lower * scaling.row[i];
      double upper = row.upper * scaling.row[i];
      if (lower != constraint.lower || upper != constraint.upper) {
        constraint.lower = lower;
        constraint.upper = upper;
        constraint.handle.setBounds(LpData.side(lower), LpData.side(upper));
      }
      for (int k = 0; constraint.edits != row.edits && k < row.size; k++) {
        int j = row.columns[k];
        double value = scaling.row[i] * row.values[k] * scaling.column[j];
        constraint.handle.setCoefficient(columns.get(j).handle, value);
      }
      constraint.edits = row.edits;
    }
    return true;
  }

  /** GLOP ignores Java's interrupts, so a timer polls for it while any solve is running. */
  private static void watch() {
    if (!WATCHING.get() && WATCHING.compareAndSet(false, true)) {
      SOON.execute(
          () -> {
            WATCHING.set(false);
            if (!SOLVING.isEmpty()) {
              watch();
              SOLVING.forEach(Glop::interruptIfAsked);
            }
          });
    }
  }

  private synchronized void interruptIfAsked() {
    if (!closed && mustStop.getAsBoolean()) {
      solver.interruptSolve();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    cleanable.clean();
  }
}
