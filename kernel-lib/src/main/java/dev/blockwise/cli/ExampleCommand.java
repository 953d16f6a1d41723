package dev.blockwise.cli;

import dev.blockwise.io.Csv;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tech.tablesaw.api.Table;

@Command(name = "example", description = "Runs a paper's experiment and prints its table as CSV.")
@SuppressWarnings("NullAway.Init") // set by picocli
final class ExampleCommand implements Callable<Integer> {
  private static final List<String> NAMES =
      List.of("control-lines", "chain", "linearization", "three-level", "nested");

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "One of: ${COMPLETION-CANDIDATES}.")
  private String name;

  @Override
  public Integer call() throws ReflectiveOperationException {
    if (!NAMES.contains(name)) {
      throw new IllegalArgumentException(
          "There is no example '" + name + "'. Choose from " + String.join(", ", NAMES) + ".");
    }
    spec.commandLine().getOut().print(Csv.format(table()));
    return 0;
  }

  /** Found by name, because the examples depend on this library and not the other way round. */
  private Table table() throws ReflectiveOperationException {
    String title =
        Arrays.stream(name.split("-"))
            .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
            .collect(Collectors.joining());
    try {
      Class<?> example = Class.forName("dev.blockwise.examples." + title + "Example");
      return (Table) example.getMethod("table").invoke(null);
    } catch (ClassNotFoundException missing) {
      throw new IllegalStateException(
          "The examples' jar is not on the class path. Use the launcher.", missing);
    } catch (InvocationTargetException failed) {
      if (failed.getCause() instanceof RuntimeException cause) {
        throw cause;
      }
      throw failed;
    }
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return NAMES.iterator();
    }
  }
}
