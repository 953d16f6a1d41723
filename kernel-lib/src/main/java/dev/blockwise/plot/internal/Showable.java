package dev.blockwise.plot.internal;

/** An object with a rich form in a notebook. Its {@code toString()} is the plain-text form. */
public interface Showable {
  /** What the kernel shows. Not API. */
  Page page();
}
