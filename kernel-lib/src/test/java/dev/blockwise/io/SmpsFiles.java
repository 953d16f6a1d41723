package dev.blockwise.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/** The three texts of an SMPS problem, to be edited and written by tests. */
public record SmpsFiles(String core, String time, String stoch) {
  /**
   * Order X at 1 each. Of a demand of 2 (probability 0.25) or 6, what is missing is bought as Y at
   * 3 each. Ordering 6 is best, and costs 6.
   */
  public static final SmpsFiles ORDER =
      new SmpsFiles(
          """
          NAME          ORDER
          ROWS
           N  COST
           L  STORE
           G  DEMAND
          COLUMNS
              X         COST      1.0        STORE     1.0
              X         DEMAND    1.0
              Y         COST      3.0        DEMAND    1.0
          RHS
              RHS       STORE     10.0       DEMAND    4.0
          ENDATA
          """,
          """
          TIME          ORDER
          PERIODS
              X         STORE     NOW
              Y         DEMAND    LATER
          ENDATA
          """,
          """
          STOCH         ORDER
          INDEP         DISCRETE
              RHS       DEMAND    2.0        LATER     0.25
              RHS       DEMAND    6.0        LATER     0.75
          ENDATA
          """);

  /** {@link #ORDER} with a third period, whose row reaches back to the first. */
  static final SmpsFiles THREE =
      ORDER
          .replace(" G  DEMAND\n", " G  DEMAND\n G  AGAIN\n")
          .replace("    Y         COST", " X AGAIN 1\n    Y         COST")
          .replace("RHS\n", " Z COST 5 AGAIN 1\nRHS\n")
          .replace("DEMAND    LATER\n", "DEMAND    LATER\n Z AGAIN LAST\n");

  /** Replaces some text in all three files. */
  public SmpsFiles replace(String old, String text) {
    return map(file -> file.replace(old, text));
  }

  SmpsFiles map(UnaryOperator<String> edit) {
    return new SmpsFiles(edit.apply(core), edit.apply(time), edit.apply(stoch));
  }

  /** Adds lines to the core's end. A semicolon ends a line. */
  public SmpsFiles coreEnding(String lines) {
    return new SmpsFiles(
        core.replace("ENDATA", lines.replace(';', '\n') + "\nENDATA"), time, stoch);
  }

  /** Replaces the sections of the stoch file. A semicolon ends a line. */
  public SmpsFiles random(String lines) {
    return new SmpsFiles(core, time, "STOCH\n" + lines.replace(';', '\n') + "\nENDATA\n");
  }

  /** Writes p.cor, p.tim and p.sto, and returns their base name. */
  public Path write(Path folder) {
    return write(folder, StandardCharsets.UTF_8);
  }

  Path write(Path folder, Charset charset) {
    try {
      Files.write(folder.resolve("p.cor"), core.getBytes(charset));
      Files.write(folder.resolve("p.tim"), time.getBytes(charset));
      Files.write(folder.resolve("p.sto"), stoch.getBytes(charset));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return folder.resolve("p");
  }
}
