package dev.blockwise.solve.internal;

import dev.blockwise.solve.Method;
import java.util.List;
import java.util.ServiceLoader;

/** The built-in methods. They lie in higher layers, so the list arrives as a service. */
public interface Catalogue {
  /** Each method with its defaults. */
  List<Method> methods();

  static List<Method> installed() {
    return ServiceLoader.load(Catalogue.class, Catalogue.class.getClassLoader())
        .findFirst()
        .map(Catalogue::methods)
        .orElse(List.of());
  }
}
