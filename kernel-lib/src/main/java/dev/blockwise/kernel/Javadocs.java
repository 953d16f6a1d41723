package dev.blockwise.kernel;

import org.jspecify.annotations.Nullable;

final class Javadocs {
  private Javadocs() {}

  static String describe(String signature, @Nullable String javadoc) {
    return javadoc == null ? signature : signature + "\n" + javadoc;
  }
}
