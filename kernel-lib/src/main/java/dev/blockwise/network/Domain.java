package dev.blockwise.network;

import dev.blockwise.model.Expr;
import dev.blockwise.model.ModelException;
import dev.blockwise.model.Relation;
import dev.blockwise.numeric.Vectors;
import dev.blockwise.plot.internal.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.ejml.simple.SimpleMatrix;

/**
 * A closed convex set on which a block is defined, with its exact projection. It is immutable.
 *
 * <p>A domain may be empty; giving such a one to a block, or projecting on it, is an error.
 */
public abstract sealed class Domain permits BallInBox, Ellipsoid, Polyhedron {
  /** How far inside a curved or slanted face a projection lands, so that rounding leaves it in. */
  static final double MARGIN = 2e-15;

  private final int dimension;

  Domain(int dimension) {
    if (dimension == 0) {
      throw new ModelException("A domain needs at least one coordinate.");
    }
    this.dimension = dimension;
  }

  /** {@code lower <= x <= upper} for one input; either side may be infinite. */
  public static Domain interval(double lower, double upper) {
    return box(new double[] {lower}, new double[] {upper});
  }

  /** {@code lower <= x <= upper} in each coordinate; any side may be infinite. */
  public static Domain box(double[] lower, double[] upper) {
    return new BallInBox(new double[lower.length], Double.POSITIVE_INFINITY, lower, upper);
  }

  /** {@code |x - centre| <= radius}. */
  public static Domain ball(double[] centre, double radius) {
    double[] lower = new double[centre.length];
    double[] upper = new double[centre.length];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    return ballWithBox(centre, radius, lower, upper);
  }

  /** The points that lie in both a ball and a box. */
  public static Domain ballWithBox(double[] centre, double radius, double[] lower, double[] upper) {
    finite("The radius of a ball", radius);
    return new BallInBox(centre, radius, lower, upper);
  }

  /** {@code A x <= b}. */
  public static Domain polyhedron(double[][] a, double[] b) {
    return new Polyhedron(a, b);
  }

  /** {@code x'A x + b'x <= r}, with A symmetric and positive definite. */
  public static Domain ellipsoid(double[][] a, double[] b, double r) {
    return new Ellipsoid(a, b, r);
  }

  public final int dimension() {
    return dimension;
  }

  public abstract boolean isEmpty();

  /** Whether the point lies in the domain, up to rounding. */
  public final boolean contains(double... point) {
    return !isEmpty() && isRounding(distance(point), point);
  }

  /** The nearest point of the domain. */
  public final double[] project(double... point) {
    double[] nearest = new double[dimension];
    projectorFor(point).project(point, nearest);
    return nearest;
  }

  /** The distance to the nearest point of the domain. */
  public final double distance(double... point) {
    return projectorFor(point).project(point, new double[dimension]);
  }

  /**
   * The Jacobian of {@link #project}: the identity inside, and outside {@code Z (Z'(I + sum of
   * gamma_i Hess h_i) Z)^-1 Z'}, where Z spans the face. Where it has a kink, it is that of one
   * side.
   */
  public final double[][] derivative(double... point) {
    double[][] jacobian = SimpleMatrix.identity(dimension).toArray2();
    Projector projector = projectorFor(point);
    if (projector.project(point, new double[dimension]) > 0) {
      Arrays.stream(jacobian).forEach(projector::differentiate);
    }
    return jacobian;
  }

  private Projector projectorFor(double[] point) {
    sized("The point", point, dimension);
    if (isEmpty()) {
      throw new ModelException("The domain is empty, so it has no nearest point: " + this + ".");
    }
    return newProjector();
  }

  /** Working memory for one thread. */
  abstract Projector newProjector();

  /** Constraints without kinks that keep these expressions in the domain. */
  abstract List<Relation> constraints(Expr[] x);

  /** A projection, and its derivative at the last point. */
  interface Projector {
    /** Writes the nearest point to the first entries of {@code nearest}; returns the distance. */
    double project(double[] point, double[] nearest);

    /**
     * Multiplies the first entries of a vector by the Jacobian, which is symmetric. The last point
     * lay outside.
     */
    void differentiate(double[] vector);
  }

  static boolean isRounding(double distance, double[] point) {
    return distance == 0 || distance <= 1e-12 * Vectors.norm(point);
  }

  static double distance(double[] a, double[] b, int count) {
    double squares = 0;
    for (int i = 0; i < count; i++) {
      squares += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.sqrt(squares);
  }

  static Expr dot(double[] coefficients, Expr[] x) {
    return Expr.sum(x.length, i -> x[i].times(coefficients[i]));
  }

  /** A copy of a vector that must have this many entries. */
  static double[] sized(String what, double[] vector, int count) {
    if (vector.length != count) {
      throw new ModelException(
          what + " has " + Numbers.count(vector.length, "number") + ". Give " + count + ".");
    }
    return vector.clone();
  }

  static double[] finite(String what, double... numbers) {
    if (!Arrays.stream(numbers).allMatch(Double::isFinite)) {
      throw new ModelException(what + " is " + text(numbers) + ". Give finite numbers.");
    }
    return numbers;
  }

  static String text(double... point) {
    String numbers =
        Arrays.stream(point).mapToObj(Numbers::format).collect(Collectors.joining(", "));
    return point.length == 1 ? numbers : "(" + numbers + ")";
  }
}
