package dev.blockwise.numeric;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPSolver;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/** Loads the native half of OR-Tools, unpacking its 70 MB once for all of a user's processes. */
final class NativeLibraries {
  private static final String FOLDER = "ortools-" + Platform.RESOURCE_PREFIX + "/";
  private static final String LIBRARY = System.mapLibraryName("jniortools");

  /** Windows does not look for a library's dependencies beside it, so they are loaded first. */
  private static final List<String> WINDOWS_DEPENDENCIES =
      List.of(
          "zlib1",
          "bz2",
          "abseil_dll",
          "re2",
          "libutf8_validity",
          "libprotobuf",
          "highs",
          "libscip",
          "ortools");

  private static boolean loaded;

  private NativeLibraries() {}

  static synchronized void load() {
    if (loaded) {
      return;
    }
    URL library = NativeLibraries.class.getClassLoader().getResource(FOLDER + LIBRARY);
    if (library == null) {
      throw new IllegalStateException(
          "The LP solver has no native library for "
              + Platform.RESOURCE_PREFIX
              + " on the class path. Build Blockwise on this machine: it runs on Linux and macOS"
              + " (x86-64 and ARM) and on Windows (x86-64).");
    }
    try {
      loadFrom(unpack(library, cacheFolder()));
    } catch (IOException | RuntimeException | LinkageError cacheFailure) {
      loadWithoutCache(cacheFailure);
    }
    loaded = true;
  }

  private static void loadWithoutCache(Throwable cacheFailure) {
    try {
      Loader.loadNativeLibraries();
      // The loader can fail in silence; a native call cannot.
      MPSolver.infinity();
    } catch (RuntimeException | LinkageError e) {
      e.addSuppressed(cacheFailure);
      String remedy =
          Platform.isWindows()
              ? "Install the latest Microsoft Visual C++ Redistributable (14.40 or newer)."
              : "Set BLOCKWISE_CACHE to a folder that you may write to and run programs from.";
      throw new IllegalStateException(
          "The LP solver's native library cannot be loaded (" + cacheFailure + "). " + remedy, e);
    }
  }

  private static void loadFrom(Path folder) {
    if (Platform.isWindows()) {
      WINDOWS_DEPENDENCIES.stream()
          .map(name -> folder.resolve(System.mapLibraryName(name)))
          .filter(Files::exists)
          .forEach(file -> System.load(file.toString()));
    }
    System.load(folder.resolve(LIBRARY).toString());
  }

  private static Path cacheFolder() {
    String chosen = System.getenv("BLOCKWISE_CACHE");
    if (chosen != null && !chosen.isBlank()) {
      return Path.of(chosen);
    }
    String usual = System.getenv(Platform.isWindows() ? "LOCALAPPDATA" : "XDG_CACHE_HOME");
    if (usual != null && !usual.isBlank()) {
      return Path.of(usual, "blockwise");
    }
    Path home = Path.of(System.getProperty("user.home"));
    if (!home.isAbsolute()) {
      throw new IllegalStateException("the user has no home folder");
    }
    return home.resolve(Platform.isMac() ? "Library/Caches" : ".cache").resolve("blockwise");
  }

  /**
   * Copies the files beside the library in its jar, unless they are there, and gives the folder.
   */
  static Path unpack(URL library, Path cache) throws IOException {
    if (!(library.openConnection() instanceof JarURLConnection connection)) {
      throw new IOException(library + " is not in a jar");
    }
    connection.setUseCaches(false);
    try (JarFile jar = connection.getJarFile()) {
      String name = connection.getEntryName();
      String prefix = name.substring(0, name.lastIndexOf('/') + 1);
      String version = Long.toHexString(jar.getJarEntry(name).getCrc());
      Path folder = Files.createDirectories(cache.toAbsolutePath().resolve("ortools-" + version));
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().startsWith(prefix) && !entry.isDirectory()) {
          copy(jar, entry, folder.resolve(Path.of(entry.getName()).getFileName()));
        }
      }
      return folder;
    }
  }

  /** Renames a finished copy into place, so that another process never sees half a file. */
  private static void copy(JarFile jar, JarEntry entry, Path file) throws IOException {
    if (Files.isRegularFile(file) && Files.size(file) == entry.getSize()) {
      return;
    }
    Path partial = Files.createTempFile(file.getParent(), "partial", null);
    try (InputStream content = jar.getInputStream(entry)) {
      Files.copy(content, partial, StandardCopyOption.REPLACE_EXISTING);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}
