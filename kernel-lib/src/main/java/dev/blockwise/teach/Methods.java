package dev.blockwise.teach;

import dev.blockwise.model.Model;
import dev.blockwise.solve.Method;
import dev.blockwise.solve.internal.Catalogue;
import java.util.List;
import java.util.Optional;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * The methods side by side.
 *
 * <pre>{@code
 * Methods.suitability(model)                                 // which can take it, and why not
 * Methods.compare(model, new Admm(), new DantzigWolfe())     // one table and one plot
 * }</pre>
 */
public final class Methods {
  /** A method that nobody chose must not hold up the others. */
  private static final double SECONDS_EACH = 10;

  private Methods() {}

  /** Every built-in method, with its defaults. */
  public static List<Method> all() {
    return Catalogue.installed();
  }

  /** For each built-in method: whether it can take the model, and what is in the way if not. */
  public static Table suitability(Model model) {
    var names = StringColumn.create("method");
    var suits = StringColumn.create("suits");
    var reasons = StringColumn.create("why not");
    for (Method method : all()) {
      Optional<String> objection = method.objection(model);
      names.append(method.name());
      suits.append(objection.isEmpty() ? "yes" : "no");
      reasons.append(objection.orElse(""));
    }
    return Table.create("methods for \"" + model.name() + "\"", names, suits, reasons);
  }

  /**
   * Solves the model with each method in turn. Without any, it takes every built-in method that
   * suits the model, for at most ten seconds each.
   */
  public static Comparison compare(Model model, Method... methods) {
    if (methods.length > 0) {
      return new Comparison(model, List.of(methods));
    }
    return new Comparison(
        model,
        all().stream()
            .filter(method -> method.objection(model).isEmpty())
            .map(method -> method.timeLimit(SECONDS_EACH))
            .toList());
  }
}
