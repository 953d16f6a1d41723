import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Builds a checkout's jars if they are stale. Both launchers run this file from source, so that the
 * locking and the messages are the same on every platform.
 */
final class Build {
  private static final List<String> INPUTS =
      List.of(
          "pom.xml",
          "kernel-lib/pom.xml",
          "examples/pom.xml",
          "kernel-lib/src/main",
          "examples/src/main",
          "config",
          "datasets");
  private static final List<String> OUTPUTS =
      List.of("examples/target/lib", "examples/target/quick", "kernel-lib/target/quick");
  private static final Pattern NO_DOWNLOAD =
      Pattern.compile("Could not (transfer|resolve)|could not be resolved|Non-resolvable");
  private static final boolean WINDOWS = File.separatorChar == '\\';

  private final Path home;
  private final Path stamp;
  private final Path log;

  private Build(Path home) {
    this.home = home;
    stamp = home.resolve("examples/target/lib/.built");
    log = home.resolve("target/build.log");
  }

  public static void main(String[] args) throws InterruptedException {
    try {
      new Build(Path.of(args[0]).normalize()).ifStale();
    } catch (IOException e) {
      fail(
          "The build cannot write its files ("
              + e.getMessage()
              + "). Make the checkout writable, and stop any running Blockwise command.");
    }
  }

  private void ifStale() throws IOException, InterruptedException {
    if (!stale()) {
      return;
    }
    Files.createDirectories(log.getParent());
    // The system releases the lock when its holder dies, so a killed build blocks nobody.
    try (FileChannel lock = FileChannel.open(log.resolveSibling("build.lock"), CREATE, WRITE)) {
      if (lock.tryLock() == null) {
        System.err.println("Waiting for another build of this checkout...");
        lock.lock();
      }
      if (stale()) {
        build();
      }
    }
  }

  private boolean stale() throws IOException {
    if (!Files.exists(stamp)) {
      return true;
    }
    long built = stamp.toFile().lastModified();
    // A file dated in the future, as a wrong clock leaves them, must not force a build every time.
    long now = System.currentTimeMillis();
    for (String input : INPUTS) {
      for (Path path : tree(home.resolve(input))) {
        long changed = path.toFile().lastModified();
        if (built < changed && changed <= now) {
          return true;
        }
      }
    }
    return false;
  }

  private void build() throws IOException, InterruptedException {
    Optional<Path> maven = onPath(WINDOWS ? "mvn.cmd" : "mvn");
    if (maven.isEmpty()) {
      fail("Maven was not found. Install Maven 3.6.3 or later and put mvn on the PATH.");
    }
    Path jdk = Path.of(System.getProperty("java.home"));
    if (!Files.exists(jdk.resolve(WINDOWS ? "bin/javac.exe" : "bin/javac"))) {
      fail("The Java in " + jdk + " has no compiler. Install a full JDK, 17 or later.");
    }
    System.err.println("Building Blockwise. The first build downloads its libraries...");
    FileTime started = FileTime.fromMillis(System.currentTimeMillis());
    // Maven removes nothing: an old jar or a deleted dataset would stay on the class path.
    for (String output : OUTPUTS) {
      for (Path path : tree(home.resolve(output))) {
        Files.deleteIfExists(path);
      }
    }
    ProcessBuilder builder =
        new ProcessBuilder(maven.get().toString(), "--batch-mode", "-Dquick", "package")
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("JAVA_HOME", jdk.toString());
    Process process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    if (process.waitFor() != 0) {
      fail(diagnosis() + " Maven's log is " + log);
    }
    Files.setLastModifiedTime(Files.createFile(stamp), started);
  }

  private String diagnosis() throws IOException {
    String text = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
    if (NO_DOWNLOAD.matcher(text).find()) {
      return "Maven could not download a library. Check the network, or set a proxy in "
          + "~/.m2/settings.xml, and try again.";
    }
    return text.lines()
        .filter(line -> line.startsWith("[ERROR]") && line.contains(".java:"))
        .findFirst()
        .map(line -> "The sources do not compile. Correct" + line.replace("[ERROR]", "") + ".")
        .orElse("The build failed.");
  }

  /** Everything under a path, the deepest first. */
  private static List<Path> tree(Path root) throws IOException {
    if (!Files.exists(root)) {
      return List.of();
    }
    try (Stream<Path> paths = Files.walk(root)) {
      return paths.sorted(Comparator.reverseOrder()).toList();
    }
  }

  private static Optional<Path> onPath(String program) {
    String path = Objects.requireNonNullElse(System.getenv("PATH"), "");
    return Arrays.stream(path.split(File.pathSeparator))
        .map(folder -> new File(folder.replace("\"", ""), program))
        .filter(file -> file.isFile() && file.canExecute())
        .map(file -> file.toPath().toAbsolutePath())
        .findFirst();
  }

  private static void fail(String message) {
    System.err.println("blockwise: " + message);
    System.exit(1);
  }
}
