package dev.blockwise.network;

import dev.blockwise.model.Expr;
import dev.blockwise.model.ModelException;
import dev.blockwise.model.Relation;
import dev.blockwise.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.simple.SimpleMatrix;

/**
 * {@code x'A x + b'x <= r}. Along the axes of A and about the centre it is {@code sum of a_i y_i^2
 * <= level}, and the projection of z is {@code y_i = z_i / (1 + gamma a_i)} for the gamma that puts
 * it on the surface.
 */
final class Ellipsoid extends Domain {
  private static final int MOST_NEWTON_STEPS = 100;

  private final double[][] axes;
  private final double[] curvature;
  private final double[] centre;
  private final double level;
  private final double innerRoot;

  Ellipsoid(double[][] a, double[] b, double r) {
    super(a.length);
    int n = a.length;
    Arrays.stream(a)
        .forEach(row -> finite("A row of A", sized("A row of the ellipsoid's A", row, n)));
    finite("The ellipsoid's b", sized("The ellipsoid's b", b, n));
    finite("The ellipsoid's r", r);
    var matrix = new SimpleMatrix(a);
    var eigen = DecompositionFactory_DDRM.eig(n, true, true);
    if (!matrix.isIdentical(matrix.transpose(), 1e-12 * matrix.elementMaxAbs())
        || !eigen.decompose(matrix.getDDRM().copy())) {
      throw new ModelException("The ellipsoid's A is not symmetric. Give (A + A') / 2.");
    }
    axes = new double[n][];
    curvature = new double[n];
    centre = new double[n];
    for (int i = 0; i < n; i++) {
      axes[i] = Objects.requireNonNull(eigen.getEigenVector(i)).getData().clone();
      curvature[i] = eigen.getEigenvalue(i).real;
      if (!(curvature[i] > 1e-15 * matrix.elementMaxAbs())) {
        throw new ModelException(
            "The ellipsoid's A has the eigenvalue "
                + text(curvature[i])
                + ". Give a positive definite matrix.");
      }
      double along = -Vectors.dot(axes[i], b, n) / (2 * curvature[i]);
      for (int j = 0; j < n; j++) {
        centre[j] += along * axes[i][j];
      }
    }
    level = r - Vectors.dot(b, centre, n) / 2;
    double root = Math.sqrt(Math.max(0, level));
    double rounding = Math.sqrt(matrix.trace() * Vectors.dot(centre, centre, n));
    innerRoot = Math.max(0, root - 2 * n * MARGIN * (root + rounding));
  }

  @Override
  public boolean isEmpty() {
    return level < 0;
  }

  @Override
  Projector newProjector() {
    return new Secular();
  }

  private final class Secular implements Projector {
    private final int n = centre.length;
    private final double[] y = new double[n];
    private final double[] shrink = new double[n];
    private final double[] work = new double[n];

    @Override
    public double project(double[] z, double[] nearest) {
      double squares = 0;
      Arrays.setAll(work, j -> z[j] - centre[j]);
      for (int i = 0; i < n; i++) {
        y[i] = Vectors.dot(axes[i], work, n);
        squares += curvature[i] * y[i] * y[i];
      }
      if (squares <= level) {
        System.arraycopy(z, 0, nearest, 0, n);
        return 0;
      }
      findShrinkage();
      for (int i = 0; i < n; i++) {
        y[i] *= shrink[i];
      }
      fromAxes(y, nearest);
      for (int j = 0; j < n; j++) {
        nearest[j] += centre[j];
      }
      return distance(z, nearest, n);
    }

    /** Newton's method on the inverse root of the level, which is concave and nearly linear. */
    private void findShrinkage() {
      Arrays.fill(shrink, 0);
      double gamma = 0;
      for (int step = 0; step < MOST_NEWTON_STEPS && innerRoot > 0; step++) {
        double squares = 0;
        double slope = 0;
        for (int i = 0; i < n; i++) {
          shrink[i] = 1 / (1 + gamma * curvature[i]);
          double term = curvature[i] * y[i] * shrink[i] * y[i] * shrink[i];
          squares += term;
          slope += term * curvature[i] * shrink[i];
        }
        double next = gamma + (Math.sqrt(squares) / innerRoot - 1) * squares / slope;
        if (!(next > gamma)) {
          return;
        }
        gamma = next;
      }
    }

    /** {@code M - M v v'M / (v'M v)}, with {@code M = (I + gamma A)^-1} and v the normal. */
    @Override
    public void differentiate(double[] vector) {
      double along = 0;
      double squares = 0;
      for (int i = 0; i < n; i++) {
        double normal = curvature[i] * y[i];
        work[i] = shrink[i] * Vectors.dot(axes[i], vector, n);
        along += normal * work[i];
        squares += normal * shrink[i] * normal;
      }
      for (int i = 0; i < n && squares > 0; i++) {
        work[i] -= along / squares * shrink[i] * curvature[i] * y[i];
      }
      fromAxes(work, vector);
    }

    private void fromAxes(double[] along, double[] result) {
      Arrays.fill(result, 0, n, 0);
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          result[j] += along[i] * axes[i][j];
        }
      }
    }
  }

  @Override
  List<Relation> constraints(Expr[] x) {
    Expr squares =
        Expr.sum(
            x.length,
            i ->
                dot(axes[i], x)
                    .minus(Vectors.dot(axes[i], centre, x.length))
                    .pow(2)
                    .times(curvature[i]));
    return List.of(squares.atMost(level));
  }

  @Override
  public String toString() {
    return "an ellipsoid around " + text(centre);
  }
}
