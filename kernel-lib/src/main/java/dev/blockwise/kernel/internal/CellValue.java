package dev.blockwise.kernel.internal;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where compiled code leaves the value of a cell's last expression. */
public final class CellValue {
  private static volatile @Nullable Object value;

  private CellValue() {}

  /** Keeps a value; null is kept as its name, so that it shows. */
  public static void set(@Nullable Object result) {
    value = Objects.requireNonNullElse(result, "null");
  }

  /** Hands over what was kept, if anything was. */
  public static @Nullable Object take() {
    Object taken = value;
    value = null;
    return taken;
  }
}
