package dev.blockwise.cli;

import dev.blockwise.cli.Jupyter.App;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    description = {
      "Reruns notebooks through Jupyter, and writes each as .ipynb and .html.",
      "A notebook stops at its first error and is written as far as it ran. The others go on."
    })
@SuppressWarnings("NullAway.Init") // set by picocli
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "NOTEBOOK",
      description =
          "A notebook file, a folder of them, or the name of a bundled one, such as start-here."
              + " The default is all the bundled notebooks.")
  private List<Path> notebooks = new ArrayList<>();

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write.")
  private Path out;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter progress = spec.commandLine().getErr();
    Map<Path, Path> plan =
        plan(notebooks.isEmpty() ? List.of(Places.bundled("notebooks")) : notebooks, out);
    Files.createDirectories(out);
    Places places = Places.here();
    Jupyter nbconvert = Jupyter.find(places, progress, App.NBCONVERT);
    int code = nbconvert.run(places, progress, List.of("--config=" + script(plan)));
    return code == 0 || code == Main.BAD_INPUT ? code : Main.FAILED;
  }

  /** Each notebook, and where it is written. A folder's layout is kept, so that its links work. */
  static Map<Path, Path> plan(List<Path> asked, Path out) throws IOException {
    Path results = absolute(out);
    Map<Path, Path> plan = new LinkedHashMap<>();
    for (Path given : asked) {
      Path place = Files.exists(given) ? absolute(given) : bundledNamed(given);
      if (!Files.isDirectory(place)) {
        plan.put(place, results.resolve(place.getFileName()));
        continue;
      }
      boolean holdsResults = results.startsWith(place) && !results.equals(place);
      List<Path> found =
          notebooksUnder(place).stream()
              .filter(name -> !(holdsResults && place.resolve(name).startsWith(results)))
              .toList();
      if (found.isEmpty()) {
        throw new IllegalArgumentException("There is no .ipynb file in " + given + ".");
      }
      found.forEach(name -> plan.put(place.resolve(name), results.resolve(name)));
    }
    if (new HashSet<>(plan.values()).size() < plan.size()) {
      // Namesakes, such as each student's homework.ipynb, keep the folders that tell them apart.
      Path shared = sharedFolder(List.copyOf(plan.keySet()));
      plan.replaceAll((source, unused) -> results.resolve(shared.relativize(source)));
    }
    return plan;
  }

  private static Path bundledNamed(Path given) throws IOException {
    Path bundled = Places.bundled("notebooks");
    String name = given.toString().replaceFirst("\\.ipynb$", "") + ".ipynb";
    return notebooksUnder(bundled).stream()
        .map(bundled::resolve)
        .filter(notebook -> notebook.endsWith(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    given + " does not exist, and no notebook in " + bundled + " has that name."));
  }

  private static List<Path> notebooksUnder(Path folder) throws IOException {
    return Places.filesUnder(folder).stream()
        .filter(file -> file.toString().endsWith(".ipynb"))
        .toList();
  }

  private static Path sharedFolder(List<Path> files) {
    for (Path folder = files.get(0).getParent(); folder != null; folder = folder.getParent()) {
      Path candidate = folder;
      if (files.stream().allMatch(file -> file.startsWith(candidate))) {
        return candidate;
      }
    }
    throw new IllegalArgumentException("Notebooks on two drives share a name. Rename one.");
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }

  /** Writes rerun.py, with the plan beside it, to a folder that goes when this program ends. */
  private static Path script(Map<Path, Path> plan) throws IOException {
    Path folder = Files.createTempDirectory("blockwise");
    Path script = folder.resolve("rerun.py");
    Path planFile = folder.resolve("plan.json");
    List.of(folder, script, planFile).forEach(path -> path.toFile().deleteOnExit());
    try (InputStream source = RunCommand.class.getResourceAsStream("rerun.py")) {
      Files.copy(Objects.requireNonNull(source), script);
    }
    List<String> pairs = new ArrayList<>();
    plan.forEach(
        (source, target) ->
            pairs.add(Json.quote(source.toString()) + ":" + Json.quote(target.toString())));
    Files.writeString(planFile, "{" + String.join(",", pairs) + "}");
    return script;
  }
}
