package dev.blockwise.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.Completeness;
import jdk.jshell.SourceCodeAnalysis.CompletionInfo;

/** The text of a cell, and the number that Jupyter shows beside it. */
record Cell(int number, String text) {
  private static final Pattern LEADING_COMMENTS =
      Pattern.compile("(?:\\s++|//[^\\n]*+|/\\*.*?\\*/)*+", Pattern.DOTALL);
  private static final Pattern DISPLAY = Pattern.compile("display\\s*\\(");

  /** One declaration, statement or expression, which begins at {@code offset} in its cell. */
  record Piece(Cell cell, int offset, String source, Completeness completeness) {
    /** A semicolon hides the value, and what display() returns is only an id. */
    boolean showsValue() {
      boolean closed =
          completeness != Completeness.COMPLETE_WITH_SEMI && source.strip().endsWith(";");
      return !closed && !DISPLAY.matcher(source).lookingAt();
    }

    /** The place in the cell at which this piece's line, counted from 1, begins. */
    int startOfLine(int line) {
      int at = 0;
      for (int k = 1; k < line && source.indexOf('\n', at) >= 0; k++) {
        at = source.indexOf('\n', at) + 1;
      }
      return offset + at;
    }
  }

  /** The pieces in order. Only the last can be incomplete. */
  List<Piece> pieces(SourceCodeAnalysis analysis) {
    List<Piece> pieces = new ArrayList<>();
    int offset = skipComments(0);
    while (offset < text.length()) {
      String rest = text.substring(offset);
      CompletionInfo info = analysis.analyzeCompletion(rest);
      if (info.completeness() == Completeness.EMPTY) {
        break;
      }
      // After a syntax error JShell cannot tell where the piece ends.
      boolean known =
          info.completeness().isComplete() && info.completeness() != Completeness.UNKNOWN;
      pieces.add(new Piece(this, offset, known ? info.source() : rest, info.completeness()));
      offset = known ? skipComments(text.length() - info.remaining().length()) : text.length();
    }
    return pieces;
  }

  private int skipComments(int from) {
    Matcher comments = LEADING_COMMENTS.matcher(text).region(from, text.length());
    return comments.lookingAt() ? comments.end() : from;
  }

  /** "In [3], line 2". */
  String place(int at) {
    long line = text.chars().limit(at).filter(c -> c == '\n').count() + 1;
    return "In [" + number + "], line " + line;
  }

  int lineStart(int at) {
    return text.lastIndexOf('\n', Math.min(at, text.length()) - 1) + 1;
  }

  String lineAt(int at) {
    return text.substring(lineStart(at)).lines().findFirst().orElse("");
  }
}
