package dev.blockwise.kernel;

import java.lang.reflect.Field;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * Puts off JShell's index of every class there is, which would compete with the first cell for a
 * second. Only the completion of package names reads it.
 */
final class PackageIndex {
  private static final CompletableFuture<Boolean> WANTED = new CompletableFuture<>();

  private PackageIndex() {}

  /** Occupies the one thread that indexes. Says whether the JVM's options allowed that. */
  static boolean postpone() {
    try {
      Field indexer =
          Class.forName("jdk.jshell.SourceCodeAnalysisImpl").getDeclaredField("INDEXER");
      if (indexer.trySetAccessible() && indexer.get(null) instanceof Executor thread) {
        thread.execute(WANTED::join);
        return true;
      }
      return false;
    } catch (ReflectiveOperationException otherJdk) {
      return false;
    }
  }

  static void build() {
    WANTED.complete(true);
  }
}
