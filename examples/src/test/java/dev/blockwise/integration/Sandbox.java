package dev.blockwise.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A pretend user: a working folder with spaces and accents in its path, and Jupyter folders of its
 * own, so that no test touches the real ones.
 */
record Sandbox(Path folder, Map<String, String> environment) {
  private static final int MINUTES_UNTIL_HUNG = 10;
  private static final Path ALL = temporaryRoot();
  private static Sandbox shared;
  private static Path distribution;

  /** A user who has nothing installed yet. */
  static Sandbox fresh() throws IOException {
    Path folder = Files.createTempDirectory(ALL, "élève n° ");
    Map<String, String> environment = new HashMap<>();
    for (String kind : List.of("DATA", "CONFIG", "RUNTIME")) {
      environment.put("JUPYTER_" + kind + "_DIR", folder.resolve(".jupyter-" + kind).toString());
    }
    environment.put("JUPYTER_PATH", environment.get("JUPYTER_DATA_DIR"));
    environment.put("IPYTHONDIR", folder.resolve(".ipython").toString());
    environment.put("BLOCKWISE_CACHE", folder.resolve(".cache").toString());
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("PYTHONUTF8", "1");
    return new Sandbox(folder, environment);
  }

  /** A user with Jupyter on the PATH and the kernel installed. Made once, since that is slow. */
  static synchronized Sandbox shared() throws IOException {
    if (shared == null) {
      Sandbox sandbox = fresh().withJupyter();
      sandbox.blockwise("install").expectSuccess();
      String jars =
          Project.files(Project.lib(), ".jar").stream()
              .map(Path::toString)
              .collect(joining(File.pathSeparator));
      String otherJava =
          Project.otherJdk().map(jdk -> jdk.resolve("bin/java").toString()).orElse("");
      shared = sandbox.with("BLOCKWISE_CLASSPATH", jars).with("BLOCKWISE_OTHER_JAVA", otherJava);
    }
    return shared;
  }

  /** The zip, unpacked once for the tests that only read it. */
  static Path distribution() throws IOException {
    synchronized (ALL) {
      if (distribution == null) {
        distribution = fresh().unzip();
      }
      return distribution;
    }
  }

  static Path launcher(Path home) {
    return home.resolve(Project.WINDOWS ? "blockwise.cmd" : "blockwise");
  }

  Sandbox with(String name, Object value) {
    Map<String, String> changed = new HashMap<>(environment);
    changed.put(name, value.toString());
    return new Sandbox(folder, changed);
  }

  /** The same user in a new, empty working folder. */
  Sandbox elsewhere() throws IOException {
    return new Sandbox(Files.createTempDirectory(folder, "travaux "), environment);
  }

  Sandbox withJupyter() throws IOException {
    return with("PATH", TestPython.get().getParent() + File.pathSeparator + System.getenv("PATH"));
  }

  /** A PATH with links to all of this machine's programs but those whose names match. */
  Sandbox without(String namePattern) throws IOException {
    Path bin = Files.createTempDirectory(folder, ".bin");
    for (File place : Project.path()) {
      for (File program : place.isDirectory() ? place.listFiles() : new File[0]) {
        Path link = bin.resolve(program.getName());
        if (!program.getName().matches(namePattern)
            && Files.notExists(link, LinkOption.NOFOLLOW_LINKS)) {
          Files.createSymbolicLink(link, program.toPath().toAbsolutePath());
        }
      }
    }
    return with("PATH", bin);
  }

  /** Unpacks the zip into the working folder, with the rights that it records. */
  Path unzip() throws IOException {
    Map<String, ?> options = Map.of("enablePosixFileAttributes", true);
    try (FileSystem zip = FileSystems.newFileSystem(Project.zip(), options)) {
      for (Path entry : Project.files(zip.getPath("/"), "")) {
        Path file = folder.resolve(entry.toString().substring(1));
        Files.createDirectories(file.getParent());
        Files.copy(entry, file);
        if (!Project.WINDOWS) {
          Files.setPosixFilePermissions(file, Files.getPosixFilePermissions(entry));
        }
      }
    }
    return folder.resolve("blockwise-" + Project.version());
  }

  /** Runs the launcher of the unpacked zip. */
  Finished blockwise(Object... arguments) throws IOException {
    return run(prepend(launcher(distribution()), arguments));
  }

  /** Runs the tests' Python, which has Jupyter. */
  Finished python(Object... arguments) throws IOException {
    return run(prepend(TestPython.get(), arguments));
  }

  Finished run(Object... command) {
    return start(command).finish();
  }

  Started start(Object... command) {
    try {
      Path out = Files.createTempFile(ALL, "out", ".txt");
      Path err = Files.createTempFile(ALL, "err", ".txt");
      List<String> words = Arrays.stream(command).map(Object::toString).toList();
      ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
      builder.environment().keySet().removeIf(name -> name.matches("(JUPYTER|GIT_).*"));
      builder.environment().putAll(environment);
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      process.getOutputStream().close();
      return new Started(words, process, out, err);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A command that is running. */
  record Started(List<String> command, Process process, Path out, Path err) {
    Finished finish() {
      try {
        if (!process.waitFor(MINUTES_UNTIL_HUNG, TimeUnit.MINUTES)) {
          process.descendants().forEach(ProcessHandle::destroyForcibly);
          process.destroyForcibly();
        }
        return new Finished(command, process.waitFor(), text(out), text(err));
      } catch (IOException | InterruptedException e) {
        throw new IllegalStateException(command + " was not seen to its end", e);
      }
    }

    private static String text(Path file) throws IOException {
      return new String(Files.readAllBytes(file), UTF_8).replace("\r\n", "\n");
    }
  }

  static void delete(Path tree) throws IOException {
    try (Stream<Path> paths = Files.walk(tree)) {
      paths.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    }
  }

  private static Object[] prepend(Object first, Object[] rest) {
    List<Object> all = new ArrayList<>(List.of(rest));
    all.add(0, first);
    return all.toArray();
  }

  /** Outside the checkout, so that nothing under test can find its files by looking upwards. */
  private static Path temporaryRoot() {
    try {
      Path root = Files.createTempDirectory("blockwise-tests").toRealPath();
      Runtime.getRuntime().addShutdownHook(new Thread(() -> deleteOrTell(root)));
      return root;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void deleteOrTell(Path root) {
    try {
      delete(root);
    } catch (IOException e) {
      System.err.println("Could not remove " + root + ": " + e);
    }
  }
}
