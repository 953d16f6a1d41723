package dev.blockwise.teach.internal;

import dev.blockwise.method.undecomposed.Undecomposed;
import dev.blockwise.solve.Method;
import dev.blockwise.solve.internal.Catalogue;
import java.util.List;

/** The one list of methods, for comparisons and for the advice in a refusal. */
public final class BuiltInMethods implements Catalogue {
  /** For the service loader. */
  public BuiltInMethods() {}

  @Override
  public List<Method> methods() {
    return List.of(new Undecomposed());
  }
}
