package dev.blockwise.kernel;

import dev.blockwise.kernel.Cell.Piece;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import java.lang.reflect.InvocationTargetException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.Snippet.Status;
import jdk.jshell.Snippet.SubKind;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;

/** One notebook's JShell: compiles and runs each cell, piece by piece. */
final class Session {
  private static final Set<SubKind> VALUES =
      Set.of(
          SubKind.VAR_VALUE_SUBKIND,
          SubKind.TEMP_VAR_EXPRESSION_SUBKIND,
          SubKind.OTHER_EXPRESSION_SUBKIND);

  private final Runner runner = new Runner();
  private final JShell shell =
      JShell.builder().executionEngine(runner.provider(), Map.of()).build();
  private final Errors errors = new Errors(shell);

  /** Methods and types by their text. Declaring one again would reset the variables that use it. */
  private final Map<String, Snippet> declared = new HashMap<>();

  /** JShell takes one caller at a time. */
  private final ReentrantLock lock = new ReentrantLock(true);

  Session() {
    // As one snippet, all the imports cost one compilation.
    Snippet imports = shell.eval(String.join(" ", Imports.all())).get(0).snippet();
    if (shell.status(imports) != Status.VALID) {
      throw new IllegalStateException(
          "The library cannot be imported: "
              + shell.diagnostics(imports).map(fault -> fault.getMessage(Locale.ROOT)).toList());
    }
  }

  Runner runner() {
    return runner;
  }

  void addToClassPath(String path) {
    shell.addToClasspath(path);
  }

  <T> T ask(Function<SourceCodeAnalysis, T> question) {
    lock.lock();
    try {
      return question.apply(shell.sourceCodeAnalysis());
    } finally {
      lock.unlock();
    }
  }

  /** Runs a cell and returns the value to show, if it has one. Throws {@link CellError}. */
  @Nullable Object run(Cell cell) {
    // A magic such as %load comes back here from within a cell, which already holds the lock.
    if (Runner.isCellThread()) {
      return runPieces(cell);
    }
    lock.lock();
    try {
      return runPieces(cell);
    } catch (OutOfMemoryError | StackOverflowError | InternalError failure) {
      runner.releaseReserve();
      throw errors.unplaced(failure, cell.number(), "This happened while the cell was compiled.");
    } finally {
      lock.unlock();
    }
  }

  /** Draws a value on the cell's thread: its {@code toString} may be a student's, and loop. */
  @Nullable DisplayData show(Callable<@Nullable DisplayData> drawing, int cell) {
    try {
      return (DisplayData) runner.callAfresh(drawing);
    } catch (InvocationTargetException e) {
      if (runner.isInterrupted()) {
        throw new CellError(cell, "Interrupted", runner.interruption(), List.of());
      }
      throw errors.unplaced(
          e.getTargetException(), cell, "This happened while the value was shown.");
    }
  }

  private @Nullable Object runPieces(Cell cell) {
    List<Piece> pieces = cell.pieces(shell.sourceCodeAnalysis());
    for (Piece piece : pieces) {
      if (!piece.completeness().isComplete()) {
        throw Errors.unfinished(piece);
      }
    }
    Map<Snippet, Piece> made = new LinkedHashMap<>();
    Set<String> reset = new TreeSet<>();
    Object value = null;
    for (Piece piece : pieces) {
      if (runner.endsCell()) {
        throw Errors.at(piece, "Interrupted", runner.interruption());
      }
      Snippet same = declared.get(piece.source());
      if (same != null && shell.status(same) == Status.VALID) {
        errors.remember(same, piece);
        value = null;
      } else {
        value = evaluate(piece, made, reset);
      }
    }
    made.forEach(this::checkResolved);
    if (!reset.isEmpty()) {
      System.err.println(
          "A type has changed, so these variables are now null: "
              + String.join(", ", reset)
              + ". Run their cells again.");
    }
    return value;
  }

  private @Nullable Object evaluate(Piece piece, Map<Snippet, Piece> made, Set<String> reset) {
    List<SnippetEvent> events = shell.eval(piece.source());
    Object value = runner.takeValue();
    boolean shown = false;
    for (SnippetEvent event : events) {
      Snippet snippet = event.snippet();
      if (event.causeSnippet() != null) {
        if (snippet instanceof VarSnippet variable && event.status().isActive()) {
          reset.add(variable.name());
        }
        continue;
      }
      errors.remember(snippet, piece);
      check(event, piece);
      shown = VALUES.contains(snippet.subKind()) && piece.showsValue();
      if (snippet instanceof VarSnippet variable) {
        reset.remove(variable.name());
      } else if (snippet instanceof DeclarationSnippet) {
        declared.put(piece.source(), snippet);
        made.put(snippet, piece);
      }
      // Every later cell would import the $1 that JShell makes of an expression.
      if (snippet.subKind() == SubKind.TEMP_VAR_EXPRESSION_SUBKIND) {
        shell.drop(snippet);
      }
    }
    return shown ? Objects.requireNonNullElse(value, "null") : null;
  }

  private void check(SnippetEvent event, Piece piece) {
    if (event.exception() != null) {
      CellError error = errors.thrown(event.exception(), piece);
      throw runner.isInterrupted() && runner.causedByInterrupt(error.name())
          ? Errors.at(piece, "Interrupted", runner.interruption())
          : error;
    }
    // A method or a type may wait for one that the cell declares further down.
    boolean mayWait = event.status().isActive() && !(event.snippet() instanceof VarSnippet);
    if (!event.status().isDefined() && !mayWait) {
      throw errors.notCompiled(event.snippet(), piece);
    }
  }

  private void checkResolved(Snippet snippet, Piece piece) {
    Status status = shell.status(snippet);
    if (status == Status.RECOVERABLE_NOT_DEFINED) {
      throw errors.notCompiled(snippet, piece);
    }
    if (status == Status.RECOVERABLE_DEFINED) {
      System.err.println(errors.waitsFor(snippet));
    }
  }
}
