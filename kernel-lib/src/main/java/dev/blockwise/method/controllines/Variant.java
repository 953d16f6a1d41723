package dev.blockwise.method.controllines;

import java.util.Locale;

/** The paper's four searches. */
enum Variant {
  SURFACE,
  DIRECT,
  FITTED,
  RAYS;

  boolean seesOnlySurface() {
    return this == SURFACE || this == RAYS;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
