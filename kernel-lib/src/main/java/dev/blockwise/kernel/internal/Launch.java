package dev.blockwise.kernel.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;

/** How to start the kernel's JVM so that it starts fast and stays small. */
public final class Launch {
  /** In place of a connection file: run a sample session and exit. */
  public static final String REHEARSE = "--rehearse";

  private static final String MAIN_CLASS = "dev.blockwise.kernel.KernelMain";
  private static final int TRAINING_SECONDS = 120;

  private static final List<String> OPTIONS =
      List.of(
          "-XX:+IgnoreUnrecognizedVMOptions",
          // The heap starts small and is given back: thirty kernels may share one machine.
          "-XX:+UseSerialGC",
          "-Xms64m",
          // It then grows in few steps, since each costs a collection of the whole heap. The young
          // part stays small, since all of that is soon in use.
          "-XX:MinHeapFreeRatio=70",
          "-XX:MaxHeapFreeRatio=80",
          "-XX:NewSize=24m",
          "-XX:NewRatio=4",
          "-XX:MetaspaceSize=128m",
          // With less inlining Java compiles sooner, which a first solve gains more from.
          "-XX:FreqInlineSize=80",
          "-XX:TrimNativeHeapInterval=5000",
          // Lets the kernel put off JShell's index of classes.
          "--add-opens=jdk.jshell/jdk.jshell=ALL-UNNAMED",
          "-XX:-UsePerfData",
          // A stale archive is passed over in silence.
          "-Xlog:disable",
          "-Xshare:auto",
          // Without this, an exception thrown often loses its message and the student's line.
          "-XX:-OmitStackTraceInFastThrow",
          "--enable-native-access=ALL-UNNAMED",
          // A student's assert is checked.
          "-ea:REPL...",
          "-Dsun.misc.unsafe.memory.access=allow",
          "-Dfile.encoding=UTF-8",
          "-Djava.awt.headless=true");

  private Launch() {}

  /** The {@code argv} of a kernelspec. The archive need not exist. */
  public static List<String> command(Path java, String classPath, Path archive) {
    return command(java, classPath, "-XX:SharedArchiveFile=" + archive, "{connection_file}");
  }

  private static List<String> command(Path java, String classPath, String sharing, String last) {
    List<String> command = new ArrayList<>(List.of(java.toString()));
    command.addAll(OPTIONS);
    command.addAll(List.of(sharing, "-cp", classPath, MAIN_CLASS, last));
    return List.copyOf(command);
  }

  /**
   * Records the classes of a sample session in a class-data archive, and says whether it could. The
   * class path must hold only jars, at the place from which they will run.
   */
  public static boolean train(Path java, String classPath, Path archive) {
    // Running kernels map the old archive, so it is replaced and never written over.
    Path draft = archive.resolveSibling(UUID.randomUUID() + ".jsa");
    try {
      Process session =
          new ProcessBuilder(
                  command(java, classPath, "-XX:ArchiveClassesAtExit=" + draft, REHEARSE))
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      try {
        if (!session.waitFor(TRAINING_SECONDS, TimeUnit.SECONDS) || session.exitValue() != 0) {
          return false;
        }
        // The JVM makes it read-only, and Windows would then refuse to replace it.
        draft.toFile().setWritable(true);
        Files.move(draft, archive, StandardCopyOption.REPLACE_EXISTING);
        return true;
      } finally {
        session.destroyForcibly();
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
