package dev.blockwise.integration;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Small notebooks for tests. */
final class Notebooks {
  /** A cell that needs the library, its LP engine and its imports. By hand, 3*3 + 2*1 = 11. */
  static final String SOLVE =
      """
      var m = new Model("café");
      m.variable("x", 0, 3);
      m.variable("y", 0, 3);
      m.subjectTo("hours", "x + y <= 4");
      m.maximize("3*x + 2*y");
      System.out.println("best is " + Math.round(new Undecomposed().solve(m).objective()));
      """;

  static final String SOLVED = "best is 11";

  private Notebooks() {}

  /** Writes a notebook of code cells, which looks as if it had been run. */
  static Path write(Path file, String... cells) throws IOException {
    List<String> entries = new ArrayList<>();
    for (String source : cells) {
      String escaped = source.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
      entries.add(
          """
          {"cell_type": "code", "execution_count": 1, "metadata": {}, "source": "%s",
           "outputs": [{"output_type": "stream", "name": "stdout", "text": "an old output"}]}
          """
              .formatted(escaped));
    }
    Files.createDirectories(file.getParent());
    return Files.writeString(
        file,
        """
        {"nbformat": 4, "nbformat_minor": 4, "cells": [%s], "metadata": {
          "kernelspec": {"name": "blockwise", "display_name": "Blockwise", "language": "java"},
          "language_info": {"name": "java"}}}
        """
            .formatted(String.join(",", entries)));
  }
}
