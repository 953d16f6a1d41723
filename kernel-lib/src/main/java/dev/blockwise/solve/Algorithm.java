package dev.blockwise.solve;

/** One run of a method of your own; see {@link Method#of}. It keeps its state between calls. */
@FunctionalInterface
public interface Algorithm {
  /** Does one iteration, and tells the report about it. */
  void iterate(Report report);
}
