package dev.blockwise.kernel;

/** The kernel's own background threads. Nothing interrupts them. */
final class Threads {
  private Threads() {}

  static void start(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    thread.start();
  }

  static void pause(long milliseconds) {
    try {
      Thread.sleep(milliseconds);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** A clock in milliseconds that never goes back. */
  static long now() {
    return System.nanoTime() / 1_000_000;
  }
}
