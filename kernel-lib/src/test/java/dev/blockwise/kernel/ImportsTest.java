package dev.blockwise.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ImportsTest {
  @Test
  void theLibraryIsImportedWithoutItsMachinery() {
    List<String> packages = Imports.packages();
    assertTrue(packages.containsAll(List.of("dev.blockwise.model", "dev.blockwise.method.admm")));
    assertFalse(
        packages.stream().anyMatch(name -> name.matches(".*(internal|numeric|cli|kernel)")));
  }

  @Test
  void eachPublicNameOfTheLibraryMeansOneClass() {
    List<String> packages = new ArrayList<>(Imports.packages());
    packages.add("java.lang");
    List<String> classes =
        Imports.files().stream()
            .filter(file -> file.matches(".*/\\w+\\.class"))
            .map(file -> file.replace(".class", "").replace('/', '.'))
            .filter(name -> packages.contains(name.substring(0, name.lastIndexOf('.'))))
            .filter(ImportsTest::isPublic)
            .toList();
    assertTrue(classes.contains("dev.blockwise.model.Model"));
    for (String name : classes) {
      String simple = name.substring(name.lastIndexOf('.'));
      assertEquals(
          List.of(name),
          packages.stream().map(home -> home + simple).filter(ImportsTest::isPublic).toList());
    }
  }

  private static boolean isPublic(String name) {
    try {
      Class<?> type = Class.forName(name, false, ImportsTest.class.getClassLoader());
      return Modifier.isPublic(type.getModifiers());
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }
}
