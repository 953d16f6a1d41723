package dev.blockwise.method.linearization.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The variables in a block's own nonlinear terms, by their positions in the block. No second
 * derivative joins two groups, so each group's curvature is learnt apart.
 */
final class CurvedGroups {
  static final CurvedGroups NONE = new CurvedGroups(new int[0], new int[0]);

  /** Ascending, as in the block's {@link Piece}. */
  final int[] positions;

  final int[][] groups;

  /** The size of the largest group. */
  final int longest;

  private final int[] leaders;

  /** Each position belongs to the group of its leader, which is the first member. */
  private CurvedGroups(int[] positions, int[] leaders) {
    this.positions = positions;
    this.leaders = leaders;
    List<int[]> found = new ArrayList<>();
    int[] members = new int[positions.length];
    for (int first = 0; first < positions.length; first++) {
      int count = 0;
      for (int k = first; k < positions.length && leaders[first] == positions[first]; k++) {
        if (leaders[k] == positions[first]) {
          members[count++] = positions[k];
        }
      }
      if (count > 0) {
        found.add(Arrays.copyOf(members, count));
      }
    }
    groups = found.toArray(int[][]::new);
    longest = found.stream().mapToInt(group -> group.length).max().orElse(0);
  }

  /** The groups of another block: these very ones, if they are the same. */
  CurvedGroups followedBy(int[] otherPositions, int[] otherLeaders) {
    return Arrays.equals(positions, otherPositions) && Arrays.equals(leaders, otherLeaders)
        ? this
        : new CurvedGroups(otherPositions, otherLeaders);
  }
}
