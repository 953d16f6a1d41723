package dev.blockwise.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. Results go to standard output, and everything else to standard error. */
@Command(
    name = "blockwise",
    description = "A Java notebook kernel and teaching toolkit for decomposition methods.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:success",
      "1:a solve or a notebook did not succeed, or a needed program is missing",
      "2:bad input"
    },
    subcommands = {
      LabCommand.class,
      RunCommand.class,
      SolveCommand.class,
      InstallCommand.class,
      InitCommand.class,
      ExampleCommand.class
    })
public final class Main {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  private Main() {}

  public static void main(String[] args) {
    Charset charset = outputCharset();
    PrintWriter out = new PrintWriter(System.out, true, charset);
    PrintWriter err = new PrintWriter(System.err, true, charset);
    System.exit(execute(out, err, args));
  }

  static int execute(PrintWriter out, PrintWriter err, String... args) {
    CommandLine commands =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setParameterExceptionHandler((mistake, unused) -> explain(mistake))
            .setExecutionExceptionHandler((failure, command, unused) -> report(failure, err));
    // The options that lab does not know are Jupyter's.
    Objects.requireNonNull(commands.getSubcommands().get("lab"))
        .setUnmatchedOptionsArePositionalParams(true);
    try {
      return commands.execute(args);
    } catch (OutOfMemoryError full) {
      err.println("blockwise: Out of memory. Allow more, as in BLOCKWISE_JAVA_OPTS=-Xmx8g.");
      return FAILED;
    } finally {
      out.flush();
      err.flush();
    }
  }

  static String version() {
    return Objects.requireNonNullElse(
        Main.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  private static int explain(ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("blockwise: " + mistake.getMessage());
    if (!UnmatchedArgumentException.printSuggestions(mistake, err)) {
      command.usage(err);
    }
    return BAD_INPUT;
  }

  private static int report(Exception failure, PrintWriter err) throws Exception {
    boolean badInput =
        failure instanceof IllegalArgumentException
            || failure instanceof IOException
            || failure instanceof UncheckedIOException;
    if (!badInput && !(failure instanceof IllegalStateException)) {
      throw failure;
    }
    err.println("blockwise: " + describe(failure));
    return badInput ? BAD_INPUT : FAILED;
  }

  /** Some file errors carry only a path as their message. */
  private static String describe(Exception failure) {
    if (failure instanceof NoSuchFileException missing) {
      return missing.getFile() + " does not exist.";
    }
    if (failure instanceof AccessDeniedException denied) {
      return "No permission for "
          + denied.getFile()
          + ". Choose another place, or change its rights.";
    }
    if (failure instanceof FileAlreadyExistsException taken) {
      return taken.getFile() + " is a file, and a folder is needed there. Choose another name.";
    }
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }

  /** A terminal gets its own encoding, and a file or a pipe gets UTF-8. */
  @SuppressWarnings("SystemConsoleNull") // JDK 17 has no Console.isTerminal()
  private static Charset outputCharset() {
    var console = System.console();
    return console == null ? UTF_8 : console.charset();
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"blockwise " + version()};
    }
  }
}
