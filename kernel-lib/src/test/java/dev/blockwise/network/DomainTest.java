package dev.blockwise.network;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.blockwise.model.ModelException;
import dev.blockwise.numeric.Vectors;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class DomainTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** A domain, and a test of membership that does not use it. */
  private record Sample(Domain domain, Predicate<double[]> holds) {}

  private static double[] vector(Random random, int n, double size) {
    return DoubleStream.generate(() -> size * random.nextGaussian()).limit(n).toArray();
  }

  private static double[] combine(double[] a, double factor, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] + factor * b[i]).toArray();
  }

  private static double dot(double[] a, double[] b) {
    return Vectors.dot(a, b, a.length);
  }

  /** One domain of each kind, all holding the origin. */
  private static List<Sample> samples(Random random, int n) {
    double[] lower = random.doubles(n).map(u -> u < 0.2 ? -INFINITY : -u).toArray();
    double[] upper = random.doubles(n).map(u -> u < 0.2 ? INFINITY : u).toArray();
    double[] centre = vector(random, n, 1);
    double radius = Math.sqrt(dot(centre, centre)) + 0.1 + random.nextDouble();
    Predicate<double[]> inBox =
        x -> IntStream.range(0, n).allMatch(i -> lower[i] <= x[i] && x[i] <= upper[i]);
    Predicate<double[]> inBall = x -> Domain.distance(x, centre, n) <= radius;
    double[][] faces =
        Stream.generate(() -> vector(random, n, 1)).limit(n + 3).toArray(double[][]::new);
    double[] sides = random.doubles(faces.length, 0.1, 2).toArray();
    faces[1] = faces[0];
    sides[1] = sides[0];
    var root = new SimpleMatrix(faces);
    SimpleMatrix a = root.transpose().mult(root);
    return List.of(
        new Sample(Domain.box(lower, upper), inBox),
        new Sample(Domain.ball(centre, radius), inBall),
        new Sample(Domain.ballWithBox(centre, radius, lower, upper), inBox.and(inBall)),
        new Sample(
            Domain.polyhedron(faces, sides),
            x -> IntStream.range(0, faces.length).allMatch(i -> dot(faces[i], x) <= sides[i])),
        new Sample(
            Domain.ellipsoid(a.toArray2(), centre, radius),
            x -> new SimpleMatrix(x).dot(a.mult(new SimpleMatrix(x))) + dot(centre, x) <= radius));
  }

  @Test
  void everyProjectionIsFeasibleIdempotentAndNearest() {
    var random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int n = 1 + trial % 5;
      for (Sample sample : samples(random, n)) {
        double[] z = vector(random, n, Math.pow(10, trial % 4 - 1.0));
        double[] p = sample.domain().project(z);
        assertTrue(sample.holds().test(p), sample.domain()::toString);
        assertEquals(sample.holds().test(z), sample.domain().contains(z));
        assertArrayEquals(p, sample.domain().project(p), 1e-11);
        assertEquals(Domain.distance(z, p, n), sample.domain().distance(z), 1e-12);
        // p is nearest exactly if no point of the domain makes an acute angle with z at p.
        for (int k = 0; k < 60; k++) {
          double[] other = combine(p, 1, vector(random, n, k % 2 == 0 ? 1 : 0.01));
          other = sample.holds().test(other) ? other : sample.domain().project(other);
          assertTrue(
              dot(combine(z, -1, p), combine(other, -1, p)) <= 1e-11 * (1 + dot(z, z)),
              sample.domain()::toString);
        }
      }
    }
  }

  @Test
  void derivativesMatchFiniteDifferences() {
    var random = new Random(2);
    for (int trial = 0; trial < 200; trial++) {
      int n = 1 + trial % 5;
      for (Sample sample : samples(random, n)) {
        Domain domain = sample.domain();
        double[] z = vector(random, n, trial % 3 == 0 ? 0.1 : 2);
        double[] d = vector(random, n, 1);
        double[] change =
            combine(domain.project(combine(z, 1e-6, d)), -1, domain.project(combine(z, -1e-6, d)));
        double[][] jacobian = domain.derivative(z);
        for (int i = 0; i < n; i++) {
          assertEquals(change[i] / 2e-6, dot(jacobian[i], d), 1e-5, domain::toString);
        }
      }
    }
  }

  @Test
  void onABallTheDerivativeHasTheFactorThatThePaperLacks() {
    double[][] jacobian = Domain.ball(new double[2], 1).derivative(3, 4);
    assertArrayEquals(new double[] {0.64 / 5, -0.48 / 5}, jacobian[0], 1e-14);
    assertArrayEquals(new double[] {-0.48 / 5, 0.36 / 5}, jacobian[1], 1e-14);
  }

  @Test
  void domainsWithoutAnInteriorStillProject() {
    assertArrayEquals(new double[] {1, 2}, Domain.ball(new double[] {1, 2}, 0).project(5, 5), 0);
    Domain line = Domain.polyhedron(new double[][] {{1, 1}, {-1, -1}}, new double[] {1, -1});
    assertArrayEquals(new double[] {1.5, -0.5}, line.project(3, 1), 1e-12);
    Domain touching =
        Domain.ballWithBox(new double[2], 1, new double[] {1, -1}, new double[] {2, 1});
    assertArrayEquals(new double[] {1, 0}, touching.project(3, 3), 1e-12);
  }

  @Test
  void knowsWhenItIsEmptyOrMalformed() {
    assertTrue(Domain.interval(2, 1).isEmpty());
    assertTrue(Domain.ball(new double[1], -1).isEmpty());
    assertTrue(
        Domain.ballWithBox(new double[2], 1, new double[] {0.8, 0.8}, new double[] {2, 2})
            .isEmpty());
    assertTrue(Domain.polyhedron(new double[][] {{1}, {-1}}, new double[] {0, -1}).isEmpty());
    assertTrue(Domain.ellipsoid(new double[][] {{1}}, new double[] {2}, -1.5).isEmpty());
    assertThrows(ModelException.class, () -> Domain.interval(2, 1).project(0));
    assertThrows(ModelException.class, () -> Domain.interval(0, 1).project(0, 0));
    assertThrows(ModelException.class, () -> Domain.interval(0, Double.NaN));
    assertThrows(
        ModelException.class,
        () -> Domain.ellipsoid(new double[][] {{1, 2}, {2, 1}}, new double[2], 1));
    assertThrows(
        ModelException.class,
        () -> Domain.ellipsoid(new double[][] {{1, 1}, {0, 1}}, new double[2], 1));
  }
}
