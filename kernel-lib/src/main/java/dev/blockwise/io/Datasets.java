package dev.blockwise.io;

import dev.blockwise.io.internal.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import tech.tablesaw.api.Table;

/**
 * The data of the notebooks, from any working folder. A file is looked for in the {@code datasets}
 * folder of the working folder and of each folder above it, so a student's edited copy comes first,
 * and then among the copies that are built into the library.
 */
public final class Datasets {
  private static final String BUNDLED = "/dev/blockwise/datasets/";

  private Datasets() {}

  /** A CSV file such as {@code "chain-links.csv"}, as {@link Csv#read} reads it. */
  public static Table table(String name, Csv.Option... options) {
    TextFile file =
        find(name, Path.of(""))
            .map(found -> TextFile.open(found, Csv.MOST_BYTES))
            .orElseGet(() -> new TextFile(name, bundled(name)));
    return Csv.read(file, options).setName(name);
  }

  /** Where a file is. A built-in one is copied to a temporary folder that goes when Java ends. */
  public static Path path(String name) {
    return find(name, Path.of("")).orElseGet(() -> unpack(name));
  }

  static Optional<Path> find(String name, Path workingFolder) {
    Path relative = Path.of(name).normalize();
    if (name.isBlank() || relative.getRoot() != null || relative.startsWith("..")) {
      throw new IllegalArgumentException(
          "\"" + name + "\" is not a name inside datasets/. Read other files with Csv.read.");
    }
    return Stream.iterate(workingFolder.toAbsolutePath(), folder -> folder != null, Path::getParent)
        .map(folder -> folder.resolve("datasets").resolve(relative))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  private static byte[] bundled(String name) {
    try (InputStream in = Datasets.class.getResourceAsStream(BUNDLED + name)) {
      if (in == null) {
        throw new IllegalArgumentException(
            "There is no data set \"%s\", built in or in a datasets folder at or above %s. %s"
                .formatted(
                    name, Path.of("").toAbsolutePath(), "Check the name and its extension."));
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the built-in " + name + ". Install again.", e);
    }
  }

  private static Path unpack(String name) {
    byte[] bytes = bundled(name);
    try {
      Path folder = Files.createTempDirectory("blockwise-datasets");
      Path file = folder.resolve(Path.of(name).getFileName());
      folder.toFile().deleteOnExit();
      file.toFile().deleteOnExit();
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot copy " + name + " to a temporary folder. Free some disk space.", e);
    }
  }
}
