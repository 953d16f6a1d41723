package dev.blockwise.model.internal;

import dev.blockwise.model.Relation;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A constraint as it was written: {@code left sense right}, or the range {@code outer sense left
 * sense right}.
 */
public record Comparison(Node left, Sense sense, Node right, @Nullable Node outer)
    implements Relation {
  /** The sign between the two sides. */
  public enum Sense {
    AT_MOST("<=", "\\le"),
    AT_LEAST(">=", "\\ge"),
    EQUAL("==", "=");

    final String text;
    final String latex;

    Sense(String text, String latex) {
      this.text = text;
      this.latex = latex;
    }
  }

  List<Node> sides() {
    return outer == null ? List.of(left, right) : List.of(outer, left, right);
  }

  String join(Function<Node, String> print, String sign) {
    return String.join(" " + sign + " ", sides().stream().map(print).toList());
  }

  @Override
  public String toString() {
    return join(Node::toString, sense.text);
  }
}
