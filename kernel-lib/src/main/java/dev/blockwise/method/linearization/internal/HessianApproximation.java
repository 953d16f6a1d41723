package dev.blockwise.method.linearization.internal;

import dev.blockwise.model.internal.Sweep;
import dev.blockwise.numeric.Vectors;
import java.util.Arrays;

/**
 * The block-diagonal matrix D of (3): the identity as published, and by default one damped BFGS
 * matrix a block, learnt from that block's own nonlinear terms.
 *
 * <p>A variable that is in no such term has no curvature to learn. Its diagonal entry only holds
 * the step back, and falls for as long as full steps succeed.
 */
final class HessianApproximation {
  /** The least curvature, as a share of slope over scale. Less would cost the step its digits. */
  private static final double FLOOR = 1e-7;

  /** One step may lower the curvature along it to this share, and no further (Powell's damping). */
  private static final double SHRINK = 0.2;

  /** A group up to this size is measured by differences now and then, which costs it little. */
  private static final int SMALL_GROUP = 12;

  /** A measured matrix with a smaller relative pivot may owe it to the error of the differences. */
  private static final double LEAST_PIVOT = 1e-4;

  /** The diagonal grows by this share, so that rounding leaves the matrix definite. */
  private static final double DIAGONAL_LIFT = 1e-13;

  /** A variable without a slope of its own gets its floor from this share of the typical one. */
  private static final double LEAST_SLOPE = 1e-3;

  /** Where curvatures cancel, the matrices are scaled down to this share at most. */
  private static final double SOFTEST = 1e-4;

  /** An update divides by the curvature along the step, which must stay clear of underflow. */
  private static final double UNDERFLOW = 1e-280;

  private final Context context;
  private final Layout layout;
  private final double objectiveWeight;

  /** Each block's matrix, row after row. */
  private final double[][] matrices;

  private final double[] floor;
  private final int patience;
  private int steps;

  /**
   * Along curved constraints, concave groups cancel convex ones, which no definite blocks can show.
   * So all of D is scaled by the share of the curvature that the last step found left.
   */
  private double softening = 1;

  /** The identity. */
  HessianApproximation(Context context, double objectiveWeight) {
    this.context = context;
    this.objectiveWeight = objectiveWeight;
    layout = context.layout;
    matrices = new double[layout.blockCount()][];
    floor = new double[layout.variableCount()];
    int longest = 0;
    for (int b = 0; b < matrices.length; b++) {
      int size = layout.size(b);
      matrices[b] = new double[size * size];
      for (int k = 0; k < size; k++) {
        matrices[b][k * size + k] = 1;
      }
      longest = Math.max(longest, layout.curved[b].longest);
    }
    patience = 40 + 5 * longest;
  }

  /** After this many steps that come no closer, what was learnt far away is doing harm. */
  int patience() {
    return patience;
  }

  /** Writes one block's matrix into the corner of a larger one. */
  void write(int block, double[][] target) {
    double[] matrix = matrices[block];
    int size = layout.size(block);
    for (int i = 0; i < size; i++) {
      double[] row = target[i];
      for (int k = 0; k < size; k++) {
        row[k] = matrix[i * size + k] * softening;
      }
      row[i] = writtenDiagonal(block, i);
    }
  }

  /** The diagonal entry that {@link #write} gives a block's k-th variable. */
  double writtenDiagonal(int block, int k) {
    double entry = matrices[block][k * layout.size(block) + k];
    double least = floor[layout.first(block) + k];
    return entry * softening + (least == 0 ? 0 : least + DIAGONAL_LIFT * entry);
  }

  double diagonal(int variable) {
    int b = layout.blockOf[variable];
    return matrices[b][(variable - layout.first(b)) * (layout.size(b) + 1)];
  }

  /** Starts from a diagonal: the measured curvature, or what gives a step of a variable's scale. */
  void restart(Linearized here, double[] multipliers) {
    LagrangianGradient gradient = LagrangianGradient.at(here, objectiveWeight, multipliers);
    double typical = setFloor(here, gradient);
    double[] curvatures = new double[floor.length];
    context.sweeps.forEach(
        context.checkpoint,
        (b, piece, sweep) -> {
          double[][] measured = measure(b, piece, sweep, here.x, multipliers, Integer.MAX_VALUE);
          for (int k = 0; k < measured.length; k++) {
            curvatures[layout.first(b) + k] = Math.abs(measured[k][k]);
          }
        });
    for (int b = 0; b < matrices.length; b++) {
      Arrays.fill(matrices[b], 0);
      for (int k = 0; k < layout.size(b); k++) {
        int j = layout.first(b) + k;
        double scale = Vectors.scale(here.x[j]);
        double guess = gradient.size(j) > 0 ? gradient.size(j) / scale : typical / (scale * scale);
        boolean known = curvatures[j] > 0 && Double.isFinite(curvatures[j]);
        matrices[b][k * layout.size(b) + k] =
            known ? Math.max(curvatures[j], 0.1 * gradient.size(j) / scale) : guess;
      }
    }
    steps = 0;
    softening = 1;
  }

  /** Differences of the Lagrangian's gradient, in each group of at most this size. */
  private double[][] measure(
      int b, Piece piece, Sweep sweep, double[] x, double[] multipliers, int largestGroup) {
    CurvedGroups curved = layout.curved[b];
    double[][] measured = new double[layout.size(b)][];
    int[] place = new int[measured.length];
    for (int k = 0; k < measured.length; k++) {
      // Java makes a matrix much faster row by row than at once.
      measured[k] = new double[measured.length];
    }
    double[] weights = piece.weights(objectiveWeight, multipliers);
    double[] own = piece.inside(x, layout.problem);
    double[] base = piece.gradient(sweep, own, weights);
    for (int k = 0; k < own.length; k++) {
      place[curved.positions[k]] = k;
    }
    double[] moved = new double[own.length];
    // Groups do not feel each other, so one difference serves a member of each.
    for (int member = 0; member < Math.min(largestGroup, curved.longest); member++) {
      System.arraycopy(own, 0, moved, 0, own.length);
      for (int[] group : curved.groups) {
        if (member < group.length) {
          int k = place[group[member]];
          moved[k] += Piece.DIFFERENCE * Vectors.scale(own[k]);
        }
      }
      sweep.evaluateCompact(moved);
      sweep.differentiate(weights);
      for (int[] group : curved.groups) {
        for (int i = 0; member < group.length && i < group.length; i++) {
          int k = place[group[member]];
          double half =
              (sweep.derivative(place[group[i]]) - base[place[group[i]]]) / (moved[k] - own[k]) / 2;
          measured[group[i]][group[member]] += half;
          measured[group[member]][group[i]] += half;
        }
      }
    }
    return measured;
  }

  /** Takes the measured matrix of each small group where it is definite and no leap downwards. */
  private void refresh(int b, double[][] measured) {
    int size = measured.length;
    for (int[] group : layout.curved[b].groups) {
      boolean trusted = group.length <= SMALL_GROUP;
      for (int k : group) {
        trusted &= measured[k][k] >= SHRINK * matrices[b][k * size + k];
      }
      if (trusted
          && new Cholesky(group.length).factor(measured, group, group.length) > LEAST_PIVOT) {
        for (int i : group) {
          for (int k : group) {
            matrices[b][i * size + k] = measured[i][k];
          }
        }
      }
    }
  }

  /** Returns the geometric mean of slope times scale, which stands in where there is no slope. */
  private double setFloor(Linearized here, LagrangianGradient gradient) {
    double exponents = 0;
    int count = 0;
    for (int j = 0; j < floor.length; j++) {
      if (gradient.size(j) > 0) {
        exponents += Math.getExponent(gradient.size(j) * Vectors.scale(here.x[j]));
        count++;
      }
    }
    double typical = count == 0 ? 1 : Math.pow(2, exponents / count);
    for (int j = 0; j < floor.length; j++) {
      double scale = Vectors.scale(here.x[j]);
      floor[j] = FLOOR * Math.max(gradient.size(j), LEAST_SLOPE * typical / scale) / scale;
    }
    return typical;
  }

  /** Learns from a step that was the share alpha of its direction. */
  void update(Linearized from, Linearized to, double[] multipliers, double alpha) {
    setFloor(to, LagrangianGradient.at(to, objectiveWeight, multipliers));
    scaleStraight(alpha == 1 ? SHRINK : Math.min(10, 0.5 / alpha));
    boolean measuring = steps++ % 2 == 0;
    double[] net = new double[matrices.length];
    double[] convex = new double[matrices.length];
    context.sweeps.forEach(
        Context.NEVER_STOP,
        (b, piece, sweep) -> {
          for (int[] group : layout.curved[b].groups) {
            double found = learn(b, group, from, to, multipliers);
            net[b] += found;
            convex[b] += Math.max(0, found);
          }
          if (measuring) {
            refresh(b, measure(b, piece, sweep, to.x, multipliers, SMALL_GROUP));
          }
        });
    double left = Arrays.stream(net).sum() / Arrays.stream(convex).sum();
    boolean cancels =
        alpha == 1 && left < 0.5 && left > Double.NEGATIVE_INFINITY && layout.ties.isEmpty();
    softening = cancels ? Math.max(left, Math.max(SHRINK * softening, SOFTEST)) : 1;
  }

  /** Updates one group's matrix, and returns the curvature s'y that the step met there. */
  private double learn(int b, int[] group, Linearized from, Linearized to, double[] multipliers) {
    double[] s = new double[group.length];
    double[] y = new double[s.length];
    for (int k = 0; k < s.length; k++) {
      int j = layout.first(b) + group[k];
      s[k] = to.x[j] - from.x[j];
    }
    double noise =
        addChange(from, to, layout.start(b, Layout.OBJECTIVE), group, objectiveWeight, s, y);
    for (int k = 0; k < layout.rowsOf[b].length; k++) {
      noise +=
          addChange(from, to, layout.start(b, k), group, multipliers[layout.rowsOf[b][k]], s, y);
    }
    double found = Vectors.dot(s, y);
    bfgs(matrices[b], layout.size(b), group, s, y, Linearized.ROUNDING * noise);
    return found;
  }

  /** Multiplies the entries of the variables that have no curvature, all alike. */
  void scaleStraight(double factor) {
    for (int b = 0; b < matrices.length; b++) {
      int size = layout.size(b);
      int[] curved = layout.curved[b].positions;
      for (int k = 0; k < size && curved.length < size; k++) {
        if (Arrays.binarySearch(curved, k) < 0) {
          double least = floor[layout.first(b) + k];
          double entry = Math.max(matrices[b][k * size + k], least);
          matrices[b][k * size + k] =
              Math.min(factor * entry, Math.max(entry, 100 * least / FLOOR));
        }
      }
    }
  }

  /** Adds one function's change of gradient to y; returns the size of its terms in s'y. */
  private static double addChange(
      Linearized from,
      Linearized to,
      int start,
      int[] group,
      double weight,
      double[] s,
      double[] y) {
    double terms = 0;

    for (int k = 0; k < y.length && weight != 0; k++) {
      int at = start + group[k];
      y[k] += weight * (to.untiedSlopes[at] - from.untiedSlopes[at]);
      terms += Math.abs(weight * to.untiedSlopes[at] * s[k]);
    }
    return terms;
  }

  private static void bfgs(
      double[] matrix, int size, int[] at, double[] s, double[] y, double noise) {
    double[] expected = new double[s.length];
    for (int i = 0; i < s.length; i++) {
      for (int k = 0; k < s.length; k++) {
        expected[i] += matrix[at[i] * size + at[k]] * s[k];
      }
    }
    double believed = Vectors.dot(s, expected);
    double found = Vectors.dot(s, y);
    if (!(believed > 100 * noise && believed > UNDERFLOW && Double.isFinite(believed + found))) {
      return;
    }
    if (found < SHRINK * believed) {
      double trust = (1 - SHRINK) * believed / (believed - found);
      Vectors.multiply(y, trust);
      Vectors.add(y, 1 - trust, expected);
      found = SHRINK * believed;
    }
    Vectors.multiply(y, 1 / Math.sqrt(found));
    Vectors.multiply(expected, 1 / Math.sqrt(believed));
    for (int i = 0; i < s.length; i++) {
      for (int k = 0; k < s.length; k++) {
        matrix[at[i] * size + at[k]] += y[i] * y[k] - expected[i] * expected[k];
      }
    }
  }
}
