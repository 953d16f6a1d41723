package dev.blockwise.model.internal;

import dev.blockwise.model.Family;
import dev.blockwise.model.ModelException;
import dev.blockwise.model.Relation;
import dev.blockwise.model.VariableFamily;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The sets and families of one block. Every change is checked before anything is stored. */
public final class Families {
  final NameTable<IndexSet> sets;
  final NameTable<FamilyData> byName;

  /** By the key under which the block holds the family's comparison. */
  final NameTable<RowFamily> rows;

  /** Parameters that decided which variables exist, each with the family that asked. */
  private Map<Symbol, String> frozen = Map.of();

  private final BlockData block;

  Families(BlockData block, @Nullable Families sibling) {
    this.block = block;
    sets = new NameTable<>(sibling == null ? null : sibling.sets);
    byName = new NameTable<>(sibling == null ? null : sibling.byName);
    rows = new NameTable<>(sibling == null ? null : sibling.rows);
  }

  /** Sets and families are immutable, so a copy of a model shares them. */
  void copyFrom(Families original) {
    sets.putAll(original.sets);
    byName.putAll(original.byName);
    rows.putAll(original.rows);
    frozen = original.frozen;
  }

  private void freeze(Symbol parameter, String user) {
    frozen = new HashMap<>(frozen);
    frozen.put(parameter, user);
  }

  /** The sets of this block and of its ancestors, nearest first. */
  Stream<IndexSet> visibleSets() {
    return Stream.iterate(block, Objects::nonNull, at -> at.parent)
        .flatMap(at -> at.families.sets.values().stream());
  }

  boolean seesSets() {
    BlockData at = block;
    while (at != null && at.families.sets.isEmpty()) {
      at = at.parent;
    }
    return at != null;
  }

  public List<Integer> addRange(String name, int first, int last) {
    long size = (long) last - first + 1;
    if (size < 0 || size > IndexSet.MOST_MEMBERS) {
      throw new ModelException(
          "Set "
              + name
              + " would run from "
              + first
              + " to "
              + last
              + ". Give the smaller end first, and at most "
              + IndexSet.MOST_MEMBERS
              + " members.");
    }
    return addSet(name, IntStream.rangeClosed(first, last).boxed().toList());
  }

  /** A column may repeat a member, as the columns of a long table do. */
  public <T> List<T> addSet(String name, Iterable<T> members) {
    if (members instanceof Table table) {
      throw new ModelException(
          "Set "
              + name
              + " needs columns of the table. Name them after it, from "
              + table.columnNames()
              + ".");
    }
    String key = plain(name, "set");
    if (sets.containsKey(key)) {
      throw block.taken("a set \"" + key + "\"");
    }
    Collection<T> given = members instanceof Column ? new LinkedHashSet<>() : new ArrayList<>();
    members.forEach(given::add);
    sets.put(key, new IndexSet(key, given.stream().map(Member::tuple).toList()));
    return List.copyOf(given);
  }

  public List<List<Object>> addSet(String name, Table table, List<String> columnNames) {
    List<Column<?>> columns = ParameterValues.columns(table, columnNames);
    return addSet(
        name,
        IntStream.range(0, table.rowCount())
            .mapToObj(row -> columns.stream().<Object>map(column -> column.get(row)).toList())
            .distinct()
            .toList());
  }

  public Family setParameters(String text, @Nullable Object data, List<String> columns) {
    Header header = header(text, "parameters");
    for (Domain.Loop loop : header.domain().loops()) {
      if (loop.condition() != null) {
        throw loop.place()
            .error(
                "Parameters have a value for every member. Drop the condition, or declare a smaller set.");
      }
    }
    ParameterData family =
        byName.get(header.name()) instanceof ParameterData known
            ? known
            : new ParameterData(block, fresh(header));
    if (!family.sets.equals(header.domain().sets())) {
      throw header
          .domain()
          .loops()
          .get(0)
          .place()
          .error("This family is " + family + ". Keep its sets, or choose another name.");
    }
    store(family, ParameterValues.read(family, header, data, columns));
    byName.put(family.name, family);
    return family;
  }

  /** Changes one member of a family of parameters; null if the name belongs to no such family. */
  @Nullable Node setMember(String name, double value) {
    String familyName = Names.family(name);
    if (familyName.equals(name) || !(byName.get(familyName) instanceof ParameterData family)) {
      return null;
    }
    List<Member> subscripts =
        Member.tuple(name.substring(familyName.length() + 1, name.length() - 1));
    int ordinal = family.required(subscripts);
    double[] values = block.valuesOf(family).clone();
    values[ordinal] = value;
    store(family, values);
    return family.member(ordinal, subscripts);
  }

  /** Gives a parameter or a family of them its values. */
  void store(Symbol parameter, double[] values) {
    if (block.randomParameters.contains(parameter)) {
      throw new ModelException(
          "Parameter "
              + parameter.path()
              + " has outcomes, so it has no one value. Make the model again to change them.");
    }
    String user = frozen.get(parameter);
    if (user != null && !Arrays.equals(values, block.valuesOf(parameter))) {
      throw new ModelException(
          "Parameter "
              + parameter.path()
              + " decided which of the variables "
              + user
              + " exist, so it cannot change. Make the model again with the new values.");
    }
    block.values.put(parameter, values);
    block.changed();
  }

  /** Each bound is a formula where one is given, and else the number. */
  public VariableFamily addVariables(
      String text,
      double lower,
      @Nullable String lowerFormula,
      double upper,
      @Nullable String upperFormula) {
    Header header = fresh(header(text, "variables"));
    Set<Symbol> consulted = new HashSet<>();
    var watched =
        new Numbering(
            parameter -> {
              consulted.add(parameter);
              return block.valuesOf(parameter);
            });
    var family =
        new VariableData(
            block,
            header,
            bound(lower, lowerFormula, header),
            bound(upper, upperFormula, header),
            new Expansion(watched));
    family.readBounds(
        Expansion.live(block),
        (position, low, high) ->
            family.variables.get(position - family.position).requireRoom(low, high));
    consulted.forEach(parameter -> block.home(parameter).families.freeze(parameter, family.path()));
    block.variables.addAll(family.variables);
    byName.put(family.name, family);
    block.changed();
    return family;
  }

  private VariableData.Bound bound(double number, @Nullable String formula, Header header) {
    String what = "a bound of \"" + header.name() + "\"";
    return new VariableData.Bound(
        number,
        formula == null
            ? null
            : new Template(Parser.constant(formula, block, what, header.domain())));
  }

  /** Adds one constraint, or a family if the name has indices. */
  public void addConstraints(String name, String formula) {
    if (!Header.isFamily(name, block)) {
      block.addConstraint(
          name,
          Parser.comparison(formula, block, "constraint \"" + name + "\"", new Domain(List.of())));
      return;
    }
    Header header = Header.read(name, block, "constraints");
    Comparison comparison =
        Parser.comparison(formula, block, "constraint \"" + header.name() + "\"", header.domain());
    RowFamily family = RowFamily.of(header, comparison);
    Set<String> taken = rowsOfFamilies(family.name());
    Expansion expansion = Expansion.live(block);
    family.forEachRow(
        expansion,
        row -> {
          block.requireFreshRow(row, taken);
          expansion.check(family.gap());
          if (family.reach() != null) {
            expansion.check(family.reach());
          }
        });
    String key = name.strip();
    block.requireConstraint(key, comparison, Set.of());
    rows.put(key, family);
    block.store(key, comparison, family.name());
  }

  /** Adds a constraint for each tuple of subscripts, or none. */
  public void addConstraints(
      String name, List<? extends List<?>> tuples, List<Relation> relations) {
    String family = Names.label(name, "family of constraints");
    Set<String> taken = rowsOfFamilies(family);
    Map<String, Comparison> checked = new LinkedHashMap<>();
    for (int k = 0; k < tuples.size(); k++) {
      String key = Member.subscripted(family, Member.tuple(tuples.get(k)));
      Comparison comparison = Comparison.of(key, relations.get(k));
      block.requireConstraint(key, comparison, taken);
      taken.add(key);
      checked.put(key, comparison);
    }
    checked.forEach((key, comparison) -> block.store(key, comparison, key));
  }

  /** The names of the rows that the families with this name have. */
  Set<String> rowsOfFamilies(String name) {
    Set<String> names = new HashSet<>();
    rows.values().stream()
        .filter(family -> family.name().equals(name))
        .forEach(family -> names.addAll(family.rowNames(block)));
    return names;
  }

  private Header header(String text, String kind) {
    Header header = Header.read(text, block, kind);
    double cells = 1;
    for (Domain.Loop loop : header.domain().loops()) {
      if (loop.indices().stream().anyMatch(index -> index.slot() < loop.firstSlot())) {
        throw loop.place()
            .error(
                "Each subscript of a family needs an index of its own. Rename one, and equate them with if.");
      }
      cells *= loop.set().size();
      if (cells > (header.domain().hasCondition() ? Long.MAX_VALUE : IndexSet.MOST_MEMBERS)) {
        throw loop.place()
            .error(
                "A family has at most "
                    + IndexSet.MOST_MEMBERS
                    + " members. Declare it over a set of the tuples that matter.");
      }
    }
    return new Header(plain(header.name(), "family"), header.domain());
  }

  private Header fresh(Header header) {
    String name = header.name();
    if (byName.containsKey(name)
        || Names.members(block).anyMatch(other -> Names.family(other).equals(name))) {
      throw block.taken("the name \"" + name + "\"");
    }
    return header;
  }

  private static String plain(String name, String kind) {
    String key = Names.identifier(name, kind);
    if (key.endsWith("]")) {
      throw new ModelException(
          "\"" + name + "\" cannot name a " + kind + ". Write \"" + Names.family(key) + "\".");
    }
    return key;
  }
}
