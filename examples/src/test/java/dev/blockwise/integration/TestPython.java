package dev.blockwise.integration;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The Python that drives Jupyter in tests: BLOCKWISE_TEST_PYTHON, or else a virtual environment
 * under target/ that is made on first use.
 */
final class TestPython {
  private static boolean tried;
  private static Path python;
  private static String obstacle = "";

  private TestPython() {}

  static synchronized Path get() throws IOException {
    if (!tried) {
      tried = true;
      Optional<String> given = Project.variable("BLOCKWISE_TEST_PYTHON");
      python = given.isPresent() ? Path.of(given.get()) : create();
    }
    Project.need(python != null, "Jupyter cannot be had: " + obstacle);
    return python;
  }

  private static Path create() throws IOException {
    Path folder = Project.root().resolve("target/test-python");
    Path made = folder.resolve(Project.WINDOWS ? "Scripts/python.exe" : "bin/python");
    Path wanted = Project.root().resolve("config/test-requirements.txt");
    Path installed = folder.resolve("requirements.txt");
    if (Files.exists(made) && Files.exists(installed) && Files.mismatch(wanted, installed) < 0) {
      return made;
    }
    Optional<Path> system = Project.program("python3", "python");
    if (system.isEmpty()) {
      obstacle = "there is no Python on the PATH";
      return null;
    }
    System.out.println("Installing Jupyter for the tests into " + folder);
    Sandbox sandbox = Sandbox.fresh();
    Finished step = sandbox.run(system.get(), "-m", "venv", "--clear", folder);
    if (step.exit() == 0) {
      step = sandbox.run(made, "-m", "pip", "install", "--quiet", "--no-compile", "-r", wanted);
    }
    if (step.exit() != 0) {
      obstacle = (step.out() + step.err()).strip().lines().reduce("", (earlier, last) -> last);
      return null;
    }
    Files.copy(wanted, installed);
    return made;
  }
}
