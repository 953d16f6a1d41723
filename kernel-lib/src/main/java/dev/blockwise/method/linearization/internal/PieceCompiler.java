package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Sum;
import dev.blockwise.model.internal.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Files each nonlinear term under the blocks that it uses, and compiles a piece for each file. */
final class PieceCompiler {
  /** Ties among no more variables than this may be treated as one. */
  private static final int FEW_TIED_VARIABLES = 40;

  final @Nullable Piece[] own;
  final CurvedGroups[] curved;
  final List<Piece> ties = new ArrayList<>();
  final boolean tiesAreDense;

  private final Layout layout;
  private final Tape.Compiler compiler = new Tape.Compiler();
  private final Terms[] ownTerms;
  private final Map<List<Integer>, Terms> tieTerms = new LinkedHashMap<>();

  /** Links each variable towards the first of those that share terms with it inside its block. */
  private final int[] link;

  private int[] lastPositions = {};

  /** The layout must already know where each derivative lies. */
  PieceCompiler(Layout layout) {
    this.layout = layout;
    link = IntStream.range(0, layout.variableCount()).toArray();
    ownTerms = new Terms[layout.blockCount()];
    Arrays.setAll(ownTerms, b -> new Terms());
    for (int function = Layout.OBJECTIVE; function < layout.rows.length; function++) {
      for (Sum.Term term : layout.function(function).terms()) {
        fileOf(term).add(function, term);
      }
    }
    own = new Piece[ownTerms.length];
    curved = new CurvedGroups[own.length];
    Arrays.fill(curved, CurvedGroups.NONE);
    for (int b = 0; b < own.length; b++) {
      if (!ownTerms[b].terms.isEmpty()) {
        Piece piece = compile(ownTerms[b].byFunction(), layout.start(b, Layout.OBJECTIVE));
        own[b] = piece;
        curved[b] = groups(b, piece.variables);
      }
    }
    tiesAreDense = compileTies();
  }

  private Terms fileOf(Sum.Term term) {
    int sole = term.soleVariable();
    if (sole >= 0) {
      return ownTerms[layout.blockOf[sole]];
    }
    int[] variables = term.variables();
    int[] blocks = layout.blocksOf(variables);
    if (blocks.length == 1) {
      for (int k = 1; k < variables.length; k++) {
        int one = leader(variables[0]);
        int other = leader(variables[k]);
        link[Math.max(one, other)] = Math.min(one, other);
      }
      return ownTerms[blocks[0]];
    }
    // A wide term is apt to have low rank, which a sum of several would lose.
    List<Integer> key =
        blocks.length > FEW_TIED_VARIABLES
            ? List.of(-1, tieTerms.size())
            : IntStream.of(blocks).boxed().toList();
    return tieTerms.computeIfAbsent(key, any -> new Terms());
  }

  private int leader(int variable) {
    int first = variable;
    while (link[first] != first) {
      first = link[first];
    }
    return first;
  }

  private CurvedGroups groups(int block, int[] variables) {
    int[] positions = new int[variables.length];
    int[] leaders = new int[variables.length];
    for (int k = 0; k < variables.length; k++) {
      positions[k] = variables[k] - layout.first(block);
      leaders[k] = leader(variables[k]) - layout.first(block);
    }
    return curved[Math.max(0, block - 1)].followedBy(positions, leaders);
  }

  /** Returns whether the ties are so few or so crowded that they form one piece. */
  private boolean compileTies() {
    Map<Integer, Sum.Builder> all = new TreeMap<>();
    for (Terms tie : tieTerms.values()) {
      List<Share> shares = tie.byFunction();
      ties.add(compile(shares, 0));
      for (Share share : shares) {
        all.computeIfAbsent(share.function, any -> new Sum.Builder()).add(1, share.sum);
      }
    }
    // Taken together, the concave parts of some ties cancel against the convex parts of others.
    long tied = ties.stream().flatMapToInt(tie -> IntStream.of(tie.variables)).distinct().count();
    boolean crowded = ties.size() > 3 * tied && tied <= 10 * FEW_TIED_VARIABLES;
    boolean dense = crowded || tied <= FEW_TIED_VARIABLES;
    if (ties.size() > 1 && dense) {
      List<Share> shares = new ArrayList<>();
      all.forEach((function, sum) -> shares.add(new Share(function, sum.build())));
      ties.clear();
      ties.add(compile(shares, 0));
    }
    return dense;
  }

  private Piece compile(List<Share> shares, int start) {
    int[] functions = new int[shares.size()];
    List<Sum> sums = new ArrayList<>(functions.length);
    for (Share share : shares) {
      functions[sums.size()] = share.function;
      sums.add(share.sum);
    }
    Tape tape = compiler.compile(sums);
    int[] positions = new int[functions.length * tape.variables().length];
    int k = 0;
    for (int function : functions) {
      for (int variable : tape.variables()) {
        positions[k++] = layout.position(function, variable) - start;
      }
    }
    lastPositions = Arrays.equals(positions, lastPositions) ? lastPositions : positions;
    return new Piece(tape, functions, start, lastPositions);
  }

  /** The terms that one function has in a piece. */
  private record Share(int function, Sum sum) {}

  /** Terms, which come in the order of their functions. */
  private static final class Terms {
    private final List<Sum.Term> terms = new ArrayList<>();
    private int[] functions = {};

    void add(int function, Sum.Term term) {
      if (terms.size() == functions.length) {
        functions = Arrays.copyOf(functions, 2 * functions.length + 16);
      }
      functions[terms.size()] = function;
      terms.add(term);
    }

    List<Share> byFunction() {
      List<Share> shares = new ArrayList<>();
      for (int k = 0; k < terms.size(); ) {
        int function = functions[k];
        var sum = new Sum.Builder();
        while (k < terms.size() && functions[k] == function) {
          sum.term(terms.get(k++));
        }
        shares.add(new Share(function, sum.build()));
      }
      return shares;
    }
  }
}
