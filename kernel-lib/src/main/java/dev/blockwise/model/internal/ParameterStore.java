package dev.blockwise.model.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The values of one block's parameters, each at its symbol's position. Copies share the arrays
 * until one of them changes, and nobody writes to the values of a family.
 */
final class ParameterStore {
  private static final Symbol[] NO_SYMBOLS = {};
  private static final double[] NO_NUMBERS = {};
  private static final double[][] NO_FAMILIES = {};

  private Symbol[] symbols = NO_SYMBOLS;
  private double[] numbers = NO_NUMBERS;
  private double[][] families = NO_FAMILIES;
  private int size;
  private boolean shared;

  ParameterStore copy() {
    var copy = new ParameterStore();
    copy.symbols = symbols;
    copy.numbers = numbers;
    copy.families = families;
    copy.size = size;
    copy.shared = true;
    shared = true;
    return copy;
  }

  /** The position of the next parameter. */
  int size() {
    return size;
  }

  /** A model and its copy can give one position to different parameters, hence the comparison. */
  boolean has(Symbol parameter) {
    return parameter.position < size && symbols[parameter.position].equals(parameter);
  }

  double @Nullable [] get(Symbol parameter) {
    if (!has(parameter)) {
      return null;
    }
    return parameter instanceof FamilyData
        ? families[parameter.position]
        : new double[] {numbers[parameter.position]};
  }

  /** Changes a parameter that it has, or adds the next. */
  void put(Symbol parameter, double[] values) {
    int position = has(parameter) ? parameter.position : size++;
    if (shared || size > symbols.length) {
      int room = size + size / 4 + 1;
      symbols = Arrays.copyOf(symbols, room);
      numbers = Arrays.copyOf(numbers, room);
      families = families.length == 0 ? families : Arrays.copyOf(families, room);
      shared = false;
    }
    symbols[position] = parameter;
    if (parameter instanceof FamilyData) {
      families = families.length == 0 ? new double[symbols.length][] : families;
      families[position] = values;
    } else {
      numbers[position] = values[0];
    }
  }
}
