package dev.blockwise.network;

import dev.blockwise.model.Expr;
import dev.blockwise.model.ModelException;
import dev.blockwise.model.Relation;
import dev.blockwise.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The intersection of a ball and a box, either of which may be the whole space.
 *
 * <p>The projection of z is {@code clamp(centre + t (z - centre))} for the largest t of at most 1
 * that keeps it in the ball. Its distance from the centre grows with t, and is the root of a
 * quadratic between the values of t at which a coordinate meets a side.
 */
final class BallInBox extends Domain {
  private final double[] centre;
  private final double radius;
  private final double innerRadius;
  private final double[] lower;
  private final double[] upper;
  private final boolean hasSides;

  BallInBox(double[] centre, double radius, double[] lower, double[] upper) {
    super(centre.length);
    this.centre = finite("The centre of a ball", centre.clone());
    this.radius = radius;
    this.lower = sized("The lower corner of the box", lower, centre.length);
    this.upper = sized("The upper corner of the box", upper, centre.length);
    double[] sides = DoubleStream.concat(Arrays.stream(lower), Arrays.stream(upper)).toArray();
    if (Arrays.stream(sides).anyMatch(Double::isNaN)) {
      throw new ModelException(
          "A side of the box is NaN. Use Double.NEGATIVE_INFINITY or Double.POSITIVE_INFINITY for no side.");
    }
    hasSides = Arrays.stream(sides).anyMatch(Double::isFinite);
    innerRadius =
        Math.max(
            0,
            radius * (1 - MARGIN) - MARGIN * Math.sqrt(Vectors.dot(centre, centre, centre.length)));
  }

  @Override
  public boolean isEmpty() {
    for (int i = 0; i < centre.length; i++) {
      if (!(upper[i] - lower[i] >= 0)) {
        return true;
      }
    }
    return Math.sqrt(squaredRadiusAt(centre, 0)) > radius;
  }

  private double clamp(int i, double value) {
    return value < lower[i] ? lower[i] : value > upper[i] ? upper[i] : value;
  }

  private double squaredRadiusAt(double[] z, double t) {
    double squares = 0;
    for (int i = 0; i < centre.length; i++) {
      double offset = clamp(i, centre[i] + t * (z[i] - centre[i])) - centre[i];
      squares += offset * offset;
    }
    return squares;
  }

  @Override
  Projector newProjector() {
    return new Shrinking();
  }

  private final class Shrinking implements Projector {
    /** z - centre, in the coordinates that no side holds. */
    private final double[] ray = new double[centre.length];

    private final boolean[] onSide = new boolean[centre.length];
    private double t;

    @Override
    public double project(double[] z, double[] nearest) {
      boolean inBox = true;
      double squares = 0;
      for (int i = 0; i < centre.length; i++) {
        nearest[i] = clamp(i, z[i]);
        onSide[i] = nearest[i] != z[i];
        inBox &= !onSide[i];
        squares += (nearest[i] - centre[i]) * (nearest[i] - centre[i]);
      }
      t = 1;
      if (squares > radius * radius) {
        shrink(z, nearest);
      } else if (inBox) {
        return 0;
      }
      return distance(z, nearest, centre.length);
    }

    private void shrink(double[] z, double[] nearest) {
      double from = 0;
      double to = 1;
      for (int k = 0; hasSides && k < 2 * centre.length; k++) {
        int i = k / 2;
        double meets = ((k % 2 == 0 ? lower[i] : upper[i]) - centre[i]) / (z[i] - centre[i]);
        if (meets > from && meets < to) {
          boolean inBall = squaredRadiusAt(z, meets) <= innerRadius * innerRadius;
          from = inBall ? meets : from;
          to = inBall ? to : meets;
        }
      }
      double room = innerRadius * innerRadius;
      for (int i = 0; i < centre.length; i++) {
        double between = centre[i] + (from + to) / 2 * (z[i] - centre[i]);
        double held = clamp(i, between);
        onSide[i] = held != between;
        ray[i] = onSide[i] ? 0 : z[i] - centre[i];
        room -= onSide[i] ? (held - centre[i]) * (held - centre[i]) : 0;
      }
      double squares = Vectors.dot(ray, ray, ray.length);
      t = squares > 0 && room > 0 ? Math.min(to, Math.sqrt(room / squares)) : from;
      for (int i = 0; i < centre.length; i++) {
        nearest[i] = clamp(i, centre[i] + t * (z[i] - centre[i]));
      }
    }

    /** On the sphere it is {@code t (I - u u')}, with u the unit ray, in the free coordinates. */
    @Override
    public void differentiate(double[] vector) {
      double squares = t < 1 ? Vectors.dot(ray, ray, ray.length) : 0;
      double along = squares > 0 ? Vectors.dot(ray, vector, ray.length) / squares : 0;
      for (int i = 0; i < centre.length; i++) {
        vector[i] = onSide[i] ? 0 : t * (vector[i] - along * ray[i]);
      }
    }
  }

  @Override
  List<Relation> constraints(Expr[] x) {
    List<Relation> constraints = new ArrayList<>();
    if (Double.isFinite(radius)) {
      // Near the sphere this changes as fast as the distance does, and it has no kink at the
      // centre.
      double width = radius > 0 ? 2 * radius : 1;
      Expr squares = Expr.sum(x.length, i -> x[i].minus(centre[i]).pow(2));
      constraints.add(squares.minus(radius * radius).over(width).atMost(0));
    }
    for (int i = 0; i < x.length; i++) {
      if (Double.isFinite(lower[i])) {
        constraints.add(x[i].atLeast(lower[i]));
      }
      if (Double.isFinite(upper[i])) {
        constraints.add(x[i].atMost(upper[i]));
      }
    }
    return constraints;
  }

  @Override
  public String toString() {
    String ball = "the ball of radius " + text(radius) + " around " + text(centre);
    String box =
        (centre.length == 1 ? "the interval" : "the box")
            + " from "
            + text(lower)
            + " to "
            + text(upper);
    return !Double.isFinite(radius) ? box : hasSides ? ball + " within " + box : ball;
  }
}
