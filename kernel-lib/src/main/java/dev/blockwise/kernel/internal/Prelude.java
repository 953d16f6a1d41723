package dev.blockwise.kernel.internal;

/** Functions that every cell can call. */
public final class Prelude {
  private Prelude() {}

  /** Prints as {@code System.out.printf} does. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static void printf(String format, Object... arguments) {
    System.out.printf(format, arguments);
  }
}
