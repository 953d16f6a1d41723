package dev.blockwise.model.internal;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A map that keeps its names in order, and only grows. Sibling blocks tend to declare the same
 * names in the same order, so their tables share one list of names for as long as they agree.
 */
final class NameTable<V> extends AbstractMap<String, V> {
  private static final Object[] NO_VALUES = {};

  /** The first {@link #size} of these are this table's. */
  private NameList names;

  private Object[] values = NO_VALUES;
  private int size;

  /** An empty table that expects the names of another. */
  NameTable(@Nullable NameTable<?> sibling) {
    names = sibling == null ? new NameList() : sibling.names;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public boolean containsKey(Object name) {
    return get(name) != null;
  }

  @Override
  public @Nullable V get(Object name) {
    int position = size == 0 ? 0 : names.position(name);
    return position < size ? value(position) : null;
  }

  @Override
  public @Nullable V put(String name, V value) {
    int position = Math.min(names.position(name), size);
    V before = position < size ? value(position) : null;
    if (position == size) {
      names = names.continuedBy(name, size);
      if (size == values.length) {
        boolean following = names.size() > size + 1;
        values =
            Arrays.copyOf(values, following ? Math.min(names.size(), 2 * size + 16) : 2 * size + 1);
      }
      size++;
    }
    values[position] = value;
    return before;
  }

  /** The string that the siblings hold for this name, if they have it. */
  String spelling(String name) {
    int position = names.position(name);
    return position == NameList.ABSENT ? name : names.get(position);
  }

  @SuppressWarnings("unchecked") // only put stores values
  private V value(int position) {
    return (V) values[position];
  }

  @Override
  public void forEach(BiConsumer<? super String, ? super V> action) {
    for (int k = 0; k < size; k++) {
      action.accept(names.get(k), value(k));
    }
  }

  @Override
  public List<V> values() {
    List<V> all = new ArrayList<>(size);
    for (int k = 0; k < size; k++) {
      all.add(value(k));
    }
    return all;
  }

  @Override
  public Set<Entry<String, V>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public int size() {
        return size;
      }

      @Override
      public Iterator<Entry<String, V>> iterator() {
        return IntStream.range(0, size).mapToObj(k -> Map.entry(names.get(k), value(k))).iterator();
      }
    };
  }

  /** Names that are only ever added to, perhaps by threads that fill different blocks. */
  private static final class NameList {
    static final int ABSENT = Integer.MAX_VALUE;

    private final List<String> inOrder = new ArrayList<>();
    private final Map<String, Integer> positions = new HashMap<>();

    synchronized int size() {
      return inOrder.size();
    }

    synchronized String get(int position) {
      return inOrder.get(position);
    }

    synchronized int position(Object name) {
      return positions.getOrDefault(name, ABSENT);
    }

    /**
     * A list with the first few names of this one and then the new name: this one, if it can be.
     */
    synchronized NameList continuedBy(String name, int count) {
      if (count == inOrder.size()) {
        return add(name);
      }
      if (inOrder.get(count).equals(name)) {
        return this;
      }
      var own = new NameList();
      inOrder.subList(0, count).forEach(own::add);
      return own.add(name);
    }

    private NameList add(String name) {
      positions.put(name, inOrder.size());
      inOrder.add(name);
      return this;
    }
  }
}
