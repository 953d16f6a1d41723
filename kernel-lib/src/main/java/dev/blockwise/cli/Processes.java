package dev.blockwise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.PrintWriter;
import java.lang.ProcessBuilder.Redirect;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Starts other programs, and takes turns with other Blockwise commands. */
final class Processes {
  private static final int SECONDS_TO_STOP = 20;

  private Processes() {}

  /** Starts a program that is stopped, in good order, when this one is. */
  static Process start(ProcessBuilder builder) throws IOException {
    Process process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(process)));
    return process;
  }

  /** What a command prints, or nothing if it fails or cannot start. */
  static Optional<String> answer(List<String> command) throws InterruptedException {
    try {
      Process process = new ProcessBuilder(command).redirectError(Redirect.DISCARD).start();
      process.getOutputStream().close();
      String text = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      return process.waitFor() == 0 ? Optional.of(text) : Optional.empty();
    } catch (IOException broken) {
      return Optional.empty();
    }
  }

  /** Work on a folder that only one process may change at a time. */
  interface Exclusive {
    void run() throws IOException, InterruptedException;
  }

  /** Runs the work under a lock, which the system releases even if this process is killed. */
  static void inTurn(Path folder, PrintWriter progress, Exclusive work)
      throws IOException, InterruptedException {
    try (FileChannel lock = FileChannel.open(folder.resolve(".lock"), CREATE, WRITE)) {
      if (lock.tryLock() == null) {
        progress.println("Waiting for another Blockwise command to finish with " + folder + "...");
        lock.lock();
      }
      work.run();
    }
  }

  private static void stop(Process process) {
    process.destroy();
    try {
      if (!process.waitFor(SECONDS_TO_STOP, TimeUnit.SECONDS)) {
        process.destroyForcibly();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
