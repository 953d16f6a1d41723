package dev.blockwise.network;

import dev.blockwise.model.Expr;
import dev.blockwise.model.Relation;
import dev.blockwise.numeric.QuadraticProgram;
import dev.blockwise.numeric.Vectors;
import dev.blockwise.plot.internal.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** {@code A x <= b}. The projection is a quadratic program. */
final class Polyhedron extends Domain {
  private final double[][] a;
  private final double[] b;
  private final boolean empty;

  Polyhedron(double[][] a, double[] b) {
    super(a.length == 0 ? 0 : a[0].length);
    this.a = new double[a.length][];
    Arrays.setAll(
        this.a, i -> finite("A row of A", sized("A row of the polyhedron's A", a[i], dimension())));
    this.b = finite("The polyhedron's b", sized("The polyhedron's b", b, a.length));
    empty = Double.isNaN(new Faces().project(new double[dimension()], new double[dimension()]));
  }

  @Override
  public boolean isEmpty() {
    return empty;
  }

  @Override
  Projector newProjector() {
    return new Faces();
  }

  private final class Faces implements Projector {
    private final int n = dimension();
    private final QuadraticProgram program = new QuadraticProgram(n);

    /** An orthonormal basis of the normals of the faces that the last projection met. */
    private final List<double[]> normals = new ArrayList<>();

    Faces() {
      for (int i = 0; i < a.length; i++) {
        program.addRow(Double.NEGATIVE_INFINITY, a[i], b[i]);
      }
    }

    @Override
    public double project(double[] z, double[] nearest) {
      System.arraycopy(z, 0, nearest, 0, n);
      if (holdsAll(z)) {
        return 0;
      }
      if (!solve(z, 0, nearest)) {
        Arrays.fill(nearest, 0, n, Double.NaN);
        return Double.NaN;
      }
      findNormals();
      // A polyhedron without an interior has no room for a margin, and keeps the first answer.
      for (double margin = 100 * MARGIN; margin < 1e-10 && !holdsAll(nearest); margin *= 10) {
        solve(z, margin, nearest);
      }
      return distance(z, nearest, n);
    }

    private boolean holdsAll(double[] x) {
      return IntStream.range(0, a.length).allMatch(i -> Vectors.dot(a[i], x, n) <= b[i]);
    }

    private boolean solve(double[] z, double margin, double[] nearest) {
      double size = Math.sqrt(Vectors.dot(nearest, nearest, n));
      for (int i = 0; i < a.length; i++) {
        double inward = margin * (Math.abs(b[i]) + Math.sqrt(Vectors.dot(a[i], a[i], n)) * size);
        program.sides(i, Double.NEGATIVE_INFINITY, b[i] - inward);
      }
      double[] cost = Arrays.stream(z, 0, n).map(entry -> -entry).toArray();
      if (program.coldStart().solve(cost, () -> {}) != QuadraticProgram.Verdict.OPTIMAL) {
        return false;
      }
      System.arraycopy(program.x(), 0, nearest, 0, n);
      return true;
    }

    private void findNormals() {
      normals.clear();
      for (int i = 0; i < a.length; i++) {
        if (program.isRowActive(i)) {
          double[] normal = a[i].clone();
          differentiate(normal);
          differentiate(normal);
          double length = Math.sqrt(Vectors.dot(normal, normal, n));
          normals.add(Arrays.stream(normal).map(entry -> entry / length).toArray());
        }
      }
    }

    /** The faces are flat, so this is the paper's {@code I - H'(H H')^-1 H}. */
    @Override
    public void differentiate(double[] vector) {
      for (double[] normal : normals) {
        double along = Vectors.dot(normal, vector, n);
        for (int j = 0; j < n; j++) {
          vector[j] -= along * normal[j];
        }
      }
    }
  }

  @Override
  List<Relation> constraints(Expr[] x) {
    return IntStream.range(0, a.length).mapToObj(i -> dot(a[i], x).atMost(b[i])).toList();
  }

  @Override
  public String toString() {
    return "a polyhedron with " + Numbers.count(a.length, "face");
  }
}
