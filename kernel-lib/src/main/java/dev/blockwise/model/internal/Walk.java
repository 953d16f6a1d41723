package dev.blockwise.model.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * Every node below some roots once, arguments first, with the positions of each node's arguments.
 *
 * <p>Hashing a million nodes costs more than solving their model, so a walk writes each node's
 * position into the node. A mark counts only if the walk has that node in that position, so none
 * has to be cleared. Walks are made one at a time.
 */
final class Walk {
  private static final Object LOCK = new Object();

  private static final int ROOM = 32;

  private final int[] roots;
  private Node[] nodes = new Node[ROOM];
  private int[] firstArgument = new int[ROOM + 1];
  private int[] arguments = new int[ROOM];
  private int size;

  /** Walks from the roots. A node that is not opened counts as a leaf. */
  Walk(List<Node> from, Predicate<Node> open) {
    roots = new int[from.size()];
    synchronized (LOCK) {
      visit(from, open);
    }
  }

  static Walk whole(List<Node> from) {
    return new Walk(from, any -> true);
  }

  private void visit(List<Node> from, Predicate<Node> open) {
    Node[] path = new Node[ROOM / 2];
    int[] visited = new int[path.length];
    int rootCount = 0;
    for (Node root : from) {
      int depth = 0;
      Node next = root;
      while (true) {
        boolean isNew = positionOf(next) < 0;
        if (isNew && (next.arity() == 0 || !open.test(next))) {
          append(next, 0);
        } else if (isNew) {
          if (depth == path.length) {
            path = Arrays.copyOf(path, 2 * depth);
            visited = Arrays.copyOf(visited, 2 * depth);
          }
          path[depth] = next;
          visited[depth++] = 0;
        }
        while (depth > 0 && visited[depth - 1] == path[depth - 1].arity()) {
          depth--;
          append(path[depth], visited[depth]);
        }
        if (depth == 0) {
          break;
        }
        next = path[depth - 1].argument(visited[depth - 1]++);
      }
      roots[rootCount++] = positionOf(root);
    }
  }

  /**
   * Negative for a node that is not yet in the walk. In a vast walk, several places share a mark.
   */
  private int positionOf(Node node) {
    for (int at = node.mark(); at < size; at += Node.MARKS) {
      if (node.equals(nodes[at])) {
        return at;
      }
    }
    return -1;
  }

  private void append(Node node, int argumentCount) {
    if (size == nodes.length) {
      nodes = Arrays.copyOf(nodes, 2 * size);
      firstArgument = Arrays.copyOf(firstArgument, 2 * size + 1);
    }
    int at = firstArgument[size];
    if (at + argumentCount > arguments.length) {
      arguments = Arrays.copyOf(arguments, 2 * (at + argumentCount));
    }
    for (int k = 0; k < argumentCount; k++) {
      arguments[at++] = positionOf(node.argument(k));
    }
    node.mark(size);
    nodes[size++] = node;
    firstArgument[size] = at;
  }

  int size() {
    return size;
  }

  Node node(int position) {
    return nodes[position];
  }

  List<Node> nodes() {
    return Arrays.asList(nodes).subList(0, size);
  }

  /** Whether the walk went on to this node's arguments. */
  boolean isOpen(int position) {
    return firstArgument[position + 1] > firstArgument[position];
  }

  /** The position of the k-th argument of an open node. */
  int argument(int position, int k) {
    return arguments[firstArgument[position] + k];
  }

  /** What an array by position holds for the arguments of an open node. */
  Node[] arguments(int position, Node[] byPosition) {
    Node[] found = new Node[firstArgument[position + 1] - firstArgument[position]];
    for (int k = 0; k < found.length; k++) {
      found[k] = byPosition[argument(position, k)];
    }
    return found;
  }

  /** The position of the k-th root. */
  int root(int k) {
    return roots[k];
  }

  /** The variables among the nodes, and these others, ascending. */
  int[] variables(int[] others) {
    int[] found = Arrays.copyOf(others, others.length + size);
    int count = others.length;
    for (int k = 0; k < size; k++) {
      if (nodes[k].op() == Op.SLOT) {
        found[count++] = nodes[k].index();
      }
    }
    return Sum.ascending(found, count);
  }
}
