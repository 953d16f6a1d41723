package dev.blockwise.kernel;

/** The kernel's own background threads. Nothing interrupts them. */
final class Threads {
  private static final int RETRY_MILLIS = 50;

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

  /**
   * Makes a library's event loop start over if it meets a heap that a cell has filled. The handler
   * runs on the dying thread, so the loop stays on the thread that owns it.
   */
  @SuppressWarnings("DoNotCall")
  static void surviveFullHeap(Thread loop) {
    loop.setUncaughtExceptionHandler(
        (thread, failure) -> {
          if (!(failure instanceof OutOfMemoryError)) {
            thread.getThreadGroup().uncaughtException(thread, failure);
            return;
          }
          while (true) {
            try {
              thread.run();
              return;
            } catch (OutOfMemoryError stillFull) {
              pause(RETRY_MILLIS);
            }
          }
        });
  }

  /** A clock in milliseconds that never goes back. */
  static long now() {
    return System.nanoTime() / 1_000_000;
  }
}
