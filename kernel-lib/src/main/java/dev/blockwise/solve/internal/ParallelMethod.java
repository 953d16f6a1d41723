package dev.blockwise.solve.internal;

/**
 * A method whose blocks are solved independently. Its public methods are API through each subclass.
 *
 * @param <M> the subclass
 */
public abstract class ParallelMethod<M extends ParallelMethod<M>> extends BaseMethod<M> {
  private int threads = Runtime.getRuntime().availableProcessors();

  protected ParallelMethod(String name, double tolerance, int maxIterations) {
    super(name, tolerance, maxIterations);
  }

  /** How many threads solve blocks; one a core unless set. It changes no iteration. */
  public final M threads(int count) {
    return with(copy -> ((ParallelMethod<M>) copy).threads = atLeast(1, "threads", count));
  }

  protected final Workers workers() {
    return new Workers(threads);
  }
}
