package dev.blockwise.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatasetsTest {
  @TempDir Path course;

  @Test
  void theNearestCopyAboveTheWorkingFolderIsFound() throws IOException {
    Path file = Files.createDirectories(course.resolve("datasets")).resolve("mine.csv");
    Files.writeString(file, "x\n1\n");
    Path papers = Files.createDirectories(course.resolve("notebooks/papers"));
    assertEquals(Optional.of(file), Datasets.find("mine.csv", papers));
    assertEquals(Optional.empty(), Datasets.find("other.csv", papers));
  }

  @Test
  void aBuiltInCopyServesWhereThereIsNoFolder() throws IOException {
    assertEquals(2.5, Datasets.table("built-in-only.csv").doubleColumn("x").getDouble(0));
    assertEquals("x\n2.5\n", Files.readString(Datasets.path("built-in-only.csv")));
  }

  @Test
  void aWrongNameIsExplained() {
    var missing = assertThrows(IllegalArgumentException.class, () -> Datasets.table("nothing.csv"));
    assertTrue(missing.getMessage().contains("no data set \"nothing.csv\""));
    var outside = assertThrows(IllegalArgumentException.class, () -> Datasets.path("../a.csv"));
    assertTrue(outside.getMessage().contains("Csv.read"));
  }
}
