package dev.blockwise.method.linearization.internal;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The matrix of the explicit form (16) in the regular region where the prices stand:
 *
 * <pre>
 * H(u + z) = H(u) + H'(u) z - z'Mz / 2,   M = sum of B (E - P) B' over the blocks
 * </pre>
 *
 * <p>M has a row for each price. With many prices it is only ever applied, block by block.
 */
final class Region implements BoxQuadratic.Matrix {
  private static final int MOST_DENSE = 500;

  private final Dual dual;
  private final int[] dimensions;
  private final double[] added;
  private final double[] diagonal;
  private final double[][] dense;

  /**
   * Forms the matrix.
   *
   * @param damping the share to add of the diagonal that M would have with no constraint active
   */
  Region(Dual dual, double damping) {
    this.dual = dual;
    int count = dual.u.length;
    dimensions = new int[dual.blocks.length];
    dual.context.forEachBlock(b -> dimensions[b] = dual.blocks[b].project());
    dense = count <= MOST_DENSE ? new double[count][count] : new double[0][];
    diagonal = new double[count];
    added = new double[count];
    for (int b = 0; b < dimensions.length; b++) {
      add(dual.blocks[b], dimensions[b]);
    }
    for (int k = 0; k < count; k++) {
      boolean unused = added[k] == 0 && dual.softness[k] == 0;
      double damped = damping == 0 ? 0 : unused ? 1 : damping * added[k] + 1e-12 * diagonal[k];
      added[k] = dual.softness[k] + damped;
      diagonal[k] += added[k];
    }
    for (int k = 0; k < dense.length; k++) {
      dense[k][k] = diagonal[k];
      for (int other = 0; other < k; other++) {
        dense[other][k] = dense[k][other];
      }
    }
  }

  private void add(BlockProblem block, int dimension) {
    for (int k = 0; k < block.prices.length; k++) {
      int price = block.prices[k];
      double[] column = block.projected[k];
      diagonal[price] += Vectors.dot(column, column, dimension);
      for (int j = 0; j < block.size; j++) {
        added[price] += block.uses[k][j] * block.uses[k][j] / block.matrix[j][j];
      }
      for (int other = 0; other < k && dense.length > 0; other++) {
        dense[price][block.prices[other]] += Vectors.dot(column, block.projected[other], dimension);
      }
    }
  }

  @Override
  public double[] times(double[] z) {
    dual.context.checkpoint.run();
    double[] product = new double[z.length];
    if (dense.length > 0) {
      Arrays.setAll(product, k -> Vectors.dot(dense[k], z));
      return product;
    }
    Arrays.setAll(product, k -> added[k] * z[k]);
    double[] inner = new double[Arrays.stream(dimensions).max().orElse(0)];
    for (int b = 0; b < dimensions.length; b++) {
      BlockProblem block = dual.blocks[b];
      Arrays.fill(inner, 0, dimensions[b], 0);
      for (int k = 0; k < block.prices.length; k++) {
        Vectors.add(inner, z[block.prices[k]], block.projected[k], dimensions[b]);
      }
      for (int k = 0; k < block.prices.length; k++) {
        product[block.prices[k]] += Vectors.dot(inner, block.projected[k], dimensions[b]);
      }
    }
    return product;
  }

  @Override
  public UnaryOperator<double[]> preconditioner(int[] free) {
    if (dense.length == 0) {
      return BoxQuadratic.byDiagonal(diagonal, free);
    }
    var cholesky = new Cholesky(free.length);
    cholesky.factor(dense, free, free.length);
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
