import dev.blockwise.method.undecomposed.Undecomposed;
import dev.blockwise.model.Model;
import dev.blockwise.solve.Result;

/** A program that uses Blockwise as a plain library. */
public final class App {
  public static void main(String[] args) {
    Model m = new Model("workshop");
    m.variable("x", 0, 3);
    m.variable("y", 0, 3);
    m.subjectTo("hours", "x + y <= 4");
    m.maximize("3*x + 2*y");
    Result r = new Undecomposed().solve(m);
    System.out.println(r.status() + " " + Math.round(r.objective()));
  }
}
