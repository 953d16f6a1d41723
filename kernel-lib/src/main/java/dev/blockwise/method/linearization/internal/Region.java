package dev.blockwise.method.linearization.internal;

import dev.blockwise.numeric.Vectors;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The matrix of the explicit form (16) in the regular region where the prices stand:
 *
 * <pre>
 * H(u + z) = H(u) + H'(u) z - z'Mz / 2,   M = sum of B (E - P) B' over the blocks
 * </pre>
 *
 * <p>M has a row for each price. With many prices it is applied block by block, and formed only if
 * conjugate gradients would cost more than its Cholesky factor.
 */
final class Region implements BoxQuadratic.Matrix {
  private static final int MOST_FORMED = 1500;

  /** This share of the diagonal is added, which keeps dependent rows from making it singular. */
  private static final double RIDGE = 1e-12;

  private final Dual dual;

  /** Each block's factor W, by columns. */
  private final double[][][] projected;

  /** What softness and damping add to the diagonal. */
  private final double[] added;

  private final double[] diagonal;
  private final double[] inner;
  private double @Nullable [][] formed;

  /** The operations in one product taken block by block. */
  private double productCost;

  /**
   * Collects the blocks' parts.
   *
   * @param damping the share to add of the diagonal that M would have with no constraint active
   */
  Region(Dual dual, double damping) {
    this.dual = dual;
    int count = dual.u.length;
    projected = new double[dual.answers.length][][];
    double[][] unconstrained = new double[projected.length][];
    dual.blocks.forEach(
        dual.context.checkpoint,
        (block, b) -> {
          projected[b] = block.projectedUses();
          unconstrained[b] = unconstrainedDiagonal(block);
        });
    diagonal = new double[count];
    added = new double[count];
    int longest = 0;
    for (int b = 0; b < projected.length; b++) {
      int[] prices = dual.answers[b].prices;
      for (int k = 0; k < prices.length; k++) {
        double[] column = projected[b][k];
        added[prices[k]] += unconstrained[b][k];
        diagonal[prices[k]] += Vectors.dot(column, column);
        productCost += 2 * (column.length + 4);
        longest = Math.max(longest, column.length);
      }
    }
    inner = new double[longest];
    for (int k = 0; k < count; k++) {
      boolean unused = added[k] == 0 && dual.softness[k] == 0;
      double damped = damping == 0 ? 0 : unused ? 1 : damping * added[k] + RIDGE * diagonal[k];
      added[k] = dual.softness[k] + damped;
      diagonal[k] += added[k];
    }
    if ((double) count * count <= productCost) {
      form();
    }
  }

  private static double[] unconstrainedDiagonal(BlockProblem block) {
    double[] entries = new double[block.answer.prices.length];
    for (int k = 0; k < entries.length; k++) {
      double[] row = block.uses[k];
      for (int j = 0; j < row.length; j++) {
        entries[k] += row[j] * row[j] / block.matrix[j][j];
      }
    }
    return entries;
  }

  private double[][] form() {
    if (formed != null) {
      return formed;
    }
    double[][] matrix = new double[diagonal.length][diagonal.length];
    for (int b = 0; b < projected.length; b++) {
      int[] prices = dual.answers[b].prices;
      for (int k = 1; k < prices.length; k++) {
        double[] row = matrix[prices[k]];
        for (int other = 0; other < k; other++) {
          row[prices[other]] += Vectors.dot(projected[b][k], projected[b][other]);
        }
      }
    }
    for (int k = 0; k < matrix.length; k++) {
      matrix[k][k] = diagonal[k];
      for (int other = 0; other < k; other++) {
        matrix[other][k] = matrix[k][other];
      }
    }
    formed = matrix;
    return matrix;
  }

  @Override
  public double[] times(double[] z) {
    dual.context.checkpoint.run();
    double[] product = new double[z.length];
    double[][] matrix = formed;
    if (matrix != null && (double) z.length * z.length <= productCost) {
      Arrays.setAll(product, k -> Vectors.dot(matrix[k], z));
      return product;
    }
    Arrays.setAll(product, k -> added[k] * z[k]);
    for (int b = 0; b < projected.length; b++) {
      int[] prices = dual.answers[b].prices;
      Arrays.fill(inner, 0, prices.length == 0 ? 0 : projected[b][0].length, 0);
      for (int k = 0; k < prices.length; k++) {
        Vectors.add(inner, z[prices[k]], projected[b][k]);
      }
      for (int k = 0; k < prices.length; k++) {
        product[prices[k]] += Vectors.dot(projected[b][k], inner);
      }
    }
    return product;
  }

  /** z'Mz, without the damping. */
  double curvature(double[] z) {
    double curvature = Vectors.dot(z, times(z));
    for (int k = 0; k < z.length; k++) {
      curvature -= (added[k] - dual.softness[k]) * z[k] * z[k];
    }
    return curvature;
  }

  @Override
  public double[] diagonal() {
    return diagonal;
  }

  @Override
  public int stepsBeforeFactoring(int free) {
    if (diagonal.length > MOST_FORMED) {
      return Integer.MAX_VALUE;
    }
    double steps = Math.pow(free, 3) / 6 / (productCost + 20.0 * diagonal.length);
    return formed != null || steps < 10 ? 0 : (int) steps;
  }

  @Override
  public UnaryOperator<double[]> inverse(int[] free) {
    var cholesky = new Cholesky(free.length);
    cholesky.factor(form(), free, free.length);
    return residual -> {
      double[] part = new double[free.length];
      Arrays.setAll(part, k -> residual[free[k]]);
      cholesky.forward(part);
      cholesky.backward(part);
      double[] result = new double[residual.length];
      for (int k = 0; k < free.length; k++) {
        result[free[k]] = part[k];
      }
      return result;
    };
  }
}
