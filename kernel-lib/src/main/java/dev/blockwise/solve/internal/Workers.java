package dev.blockwise.solve.internal;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Runs independent jobs on several threads. Results do not depend on the thread count as long as
 * each job writes only its own slot and the caller adds the slots up in order.
 */
public final class Workers {
  /** One job. No two jobs with the same worker number run at once. */
  @FunctionalInterface
  public interface Job {
    void run(int worker, int index);
  }

  /** Work shorter than this is done before another thread would have woken up. */
  private static final long SOLO_NANOS = 100_000;

  private static final String THREAD_NAME = "blockwise-worker";
  private static final int MOST_THREADS = 256;
  private static final int BATCHES_PER_THREAD = 32;

  private static final ExecutorService POOL =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, THREAD_NAME);
            thread.setDaemon(true);
            return thread;
          });

  private final int threads;

  public Workers(int threads) {
    this.threads = Math.min(threads, MOST_THREADS);
  }

  /** Every worker's number is below this. */
  public int threads() {
    return threads;
  }

  static boolean isWorker() {
    return Thread.currentThread().getName().equals(THREAD_NAME);
  }

  /**
   * Runs jobs 0 to {@code count - 1}, with a checkpoint between batches, and returns when no job is
   * running. If jobs fail, it throws the failure of the lowest index.
   */
  public void forEach(int count, Runnable checkpoint, Job job) {
    new Round(count, checkpoint, job).run();
  }

  private final class Round {
    private final int count;
    private final int batch;
    private final Runnable checkpoint;
    private final Job job;
    private final AtomicInteger next = new AtomicInteger();
    private int failedIndex = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    Round(int count, Runnable checkpoint, Job job) {
      this.count = count;
      this.batch =
          Math.max(1, Math.min(BATCHES_PER_THREAD, count / (threads * BATCHES_PER_THREAD)));
      this.checkpoint = checkpoint;
      this.job = job;
    }

    void run() {
      long began = System.nanoTime();
      boolean more = true;
      // With few jobs each may be long, so the others start at once.
      while (more && count > 4 * threads && System.nanoTime() - began < SOLO_NANOS) {
        more = runBatch(0);
      }
      Phaser running = new Phaser(1);
      for (int worker = 1; worker < Math.min(threads, count - next.get()); worker++) {
        int number = worker;
        POOL.execute(() -> help(running, number));
      }
      drain(0);
      running.arriveAndAwaitAdvance();
      rethrow();
    }

    /**
     * A helper joins only once it is awake, so the caller never waits for one that came too late.
     */
    private void help(Phaser running, int worker) {
      running.register();
      try {
        drain(worker);
      } finally {
        running.arriveAndDeregister();
      }
    }

    private void drain(int worker) {
      boolean more = true;
      while (more) {
        more = runBatch(worker);
      }
    }

    private boolean runBatch(int worker) {
      int index = next.getAndAdd(batch);
      int end = Math.min(count, index + batch);
      if (index >= count) {
        return false;
      }
      try {
        checkpoint.run();
        for (; index < end; index++) {
          job.run(worker, index);
        }
        return true;
      } catch (RuntimeException | Error e) {
        fail(index, e);
        return false;
      }
    }

    private synchronized void fail(int index, Throwable cause) {
      next.set(count);
      if (index < failedIndex) {
        failedIndex = index;
        failure = cause;
      }
    }

    private synchronized void rethrow() {
      if (failure instanceof RuntimeException exception) {
        throw exception;
      }
      if (failure instanceof Error error) {
        throw error;
      }
    }
  }
}
