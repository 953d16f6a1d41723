package dev.blockwise.cli;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One of Jupyter's applications: from the PATH if it works there, or else from a private
 * environment.
 */
record Jupyter(App app, List<String> command, String version) {
  /** An application, with its subcommand of {@code jupyter} and its Python module. */
  enum App {
    LAB("lab", "jupyterlab"),
    NOTEBOOK("notebook", "notebook"),
    NBCONVERT("nbconvert", "nbconvert");

    private final String subcommand;
    private final String module;

    App(String subcommand, String module) {
      this.subcommand = subcommand;
      this.module = module;
    }
  }

  /** The first of the applications that is on the PATH, or a private copy of the first. */
  static Jupyter find(Places places, PrintWriter progress, App... choices)
      throws IOException, InterruptedException {
    Optional<String> jupyter = places.program("jupyter").map(Path::toString);
    if (jupyter.isPresent()) {
      for (App app : choices) {
        Optional<String> version =
            Processes.answer(List.of(jupyter.get(), app.subcommand, "--version"));
        if (version.isPresent()) {
          return new Jupyter(app, List.of(jupyter.get(), app.subcommand), version.get());
        }
      }
    }
    Path python = new PrivateJupyter(places, progress).python();
    return new Jupyter(choices[0], List.of(python.toString(), "-m", choices[0].module), "");
  }

  /** The option that opens a notebook, given by its path from the server's root. */
  String opening(String notebook) {
    if (app == App.LAB) {
      return "--LabApp.default_url=/lab/tree/" + notebook;
    }
    String server = version.matches("[56]\\..*") ? "NotebookApp" : "JupyterNotebookApp";
    return "--" + server + ".default_url=/notebooks/" + notebook;
  }

  /** Registers the kernel, then runs the application on this terminal and returns its exit code. */
  int run(Places places, PrintWriter progress, List<String> arguments)
      throws IOException, InterruptedException {
    new Kernelspec(places.jupyterData()).install(progress);
    List<String> line = new ArrayList<>(command);
    line.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(line).inheritIO();
    // Otherwise an older Blockwise kernel inside the Python environment would hide this one.
    builder
        .environment()
        .merge(
            "JUPYTER_PATH",
            places.jupyterData().toString(),
            (theirs, ours) -> theirs.isEmpty() ? ours : ours + File.pathSeparator + theirs);
    return Processes.start(builder).waitFor();
  }
}
