package dev.blockwise.model.internal;

import dev.blockwise.model.Criterion;
import dev.blockwise.model.ModelException;
import dev.blockwise.model.Variable;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What has been stated in one block so far. Every change is checked before anything is stored. */
public final class BlockData {
  /** The deepest a block can lie below the root. */
  public static final int MAX_DEPTH = 1000;

  final @Nullable BlockData parent;
  final BlockData root;
  final int depth;
  final NameTable<BlockData> children;
  final NameTable<Node> names;
  final List<Decision> variables = new ArrayList<>();
  final NameTable<Comparison> constraints;
  final List<Goal> goals;
  final Families families;

  ParameterStore values = new ParameterStore();

  /** The blocks that this one was copied from, each with how many variables it had then. */
  Map<BlockData, Integer> originals = Map.of();

  /** In the root of a copy: the block that stands for each original. */
  final Map<BlockData, BlockData> copies;

  /** Variables and rows in shared arrays; they come before those stated one by one. */
  LinearData shared = LinearData.EMPTY;

  /** The block stands for one copy of itself, and of all below it, for each outcome. */
  Outcomes outcomes = Outcomes.CERTAIN;

  /** The parameters, and families of them, that the outcomes set. */
  List<Symbol> randomParameters = List.of();

  /** In the root: whether any block has outcomes. */
  boolean hasOutcomes;

  @Nullable Node objective;
  double weight = 1;

  /** In the root: whether the model maximises, and the first block that said either way. */
  boolean maximize;

  @Nullable BlockData senseSetBy;

  /** In the root: how the model is regrouped for methods, if it is split. */
  @Nullable Split split;

  private final String name;
  private @Nullable BlockData lastChild;

  /** In the root: the model as last compiled, until it changes or memory runs short. */
  private volatile @Nullable SoftReference<Problem> compiled;

  private BlockData(String name, @Nullable BlockData parent) {
    this.name = name;
    this.parent = parent;
    this.root = parent == null ? this : parent.root;
    this.depth = parent == null ? 0 : parent.depth + 1;
    goals = parent == null ? new ArrayList<>() : List.of();
    copies = parent == null ? new HashMap<>() : Map.of();
    BlockData sibling = parent == null ? null : parent.lastChild;
    children = new NameTable<>(sibling == null ? null : sibling.children);
    names = new NameTable<>(sibling == null ? null : sibling.names);
    constraints = new NameTable<>(sibling == null ? null : sibling.constraints);
    families = new Families(this, sibling == null ? null : sibling.families);
  }

  public static BlockData root(String name) {
    return new BlockData(Names.label(name, "model"), null);
  }

  public static BlockData of(BlockHandle block) {
    return block.data();
  }

  /** The whole model as it stands, compiled once for all the methods that are given it. */
  Problem problem() {
    SoftReference<Problem> kept = root.compiled;
    Problem problem = kept == null ? null : kept.get();
    if (problem == null) {
      problem = root.compile(root.hasOutcomes ? Unfolding.of(root) : asStated());
    }
    return problem;
  }

  /** The whole model in the blocks that it was stated in, whatever its split. */
  Problem asStated() {
    if (root.hasOutcomes) {
      throw new ModelException(
          "There are outcomes in "
              + root.place()
              + ", so its blocks are stages, and it cannot be split anew.");
    }
    return new Problem(new Snapshot(root));
  }

  /** Sets the root's split, given {@link #asStated()}, and returns the regrouped model. */
  Problem split(Split rule, Problem stated) {
    split = rule;
    return compile(stated);
  }

  private Problem compile(Problem stated) {
    Problem problem = split == null ? stated : stated.regrouped(split.place(stated));
    compiled = new SoftReference<>(problem);
    return problem;
  }

  /** Every change that a {@link Snapshot} would see must call this. */
  void changed() {
    root.compiled = null;
  }

  public Families families() {
    return families;
  }

  public String name() {
    return name;
  }

  public String path() {
    return pathBelow(root);
  }

  /** The path from an ancestor down to this block. */
  String pathBelow(BlockData ancestor) {
    Deque<String> parts = new ArrayDeque<>();
    for (BlockData block = this; block != null && block != ancestor; block = block.parent) {
      parts.push(block.name);
    }
    return String.join(".", parts);
  }

  String pathOf(String member) {
    return parent == null ? member : path() + "." + member;
  }

  /** The block in a sentence. */
  String place() {
    return parent == null ? "model \"" + name + "\"" : "block " + path();
  }

  /** The block of this model that holds a symbol, which may come from a model that was copied. */
  BlockData home(Symbol symbol) {
    BlockData copy = root.copies.get(symbol.owner);
    if (copy == null) {
      return symbol.owner;
    }
    boolean copied =
        symbol instanceof Decision variable
            ? variable.position < copy.originals.getOrDefault(symbol.owner, 0)
            : copy.values.has(symbol) || symbol.equals(copy.families.byName.get(symbol.name));
    return copied ? copy : symbol.owner;
  }

  /** The present values of a parameter of this model. */
  double[] valuesOf(Symbol parameter) {
    return Objects.requireNonNull(home(parameter).values.get(parameter));
  }

  boolean isRandom() {
    return outcomes != Outcomes.CERTAIN;
  }

  int variableCount() {
    return shared.columns() + variables.size();
  }

  boolean isAtOrAbove(BlockData other) {
    BlockData block = other;
    while (block != null && block.depth > depth) {
      block = block.parent;
    }
    return block == this;
  }

  /** This block and all below it, parents first. */
  List<BlockData> subtree() {
    List<BlockData> order = new ArrayList<>();
    Deque<BlockData> waiting = new ArrayDeque<>(List.of(this));
    while (!waiting.isEmpty()) {
      BlockData block = waiting.pop();
      order.add(block);
      List<BlockData> below = block.children.values();
      for (int k = below.size() - 1; k >= 0; k--) {
        waiting.push(below.get(k));
      }
    }
    return order;
  }

  /** The variable, parameter or definition of this very block with that name. */
  @Nullable Node member(String member) {
    FamilyData family = member.endsWith("]") ? families.byName.get(Names.family(member)) : null;
    if (family != null) {
      return family.named(member);
    }
    Node known = names.get(member);
    int column = known == null ? Arrays.asList(shared.names()).indexOf(member) : -1;
    return column < 0
        ? known
        : new Decision(this, member, column, shared.lower()[column], shared.upper()[column]);
  }

  public BlockData addChild(String childName) {
    String key = Names.segment(childName, "block");
    if (depth == MAX_DEPTH) {
      throw new ModelException(
          "Block \""
              + key
              + "\" would lie more than "
              + MAX_DEPTH
              + " levels below the root, which is"
              + " the limit. Put several periods into one block.");
    }
    if (children.containsKey(key)) {
      throw taken("a block \"" + key + "\"");
    }
    BlockData child = new BlockData(key, this);
    children.put(key, child);
    lastChild = child;
    changed();
    return child;
  }

  public void setWeight(double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new ModelException(
          "The weight of " + place() + " is " + value + ". Give a number from 0 up.");
    }
    weight = value;
    changed();
  }

  public Variable addVariable(String variableName, double lower, double upper) {
    String key = fresh(variableName, "variable");
    var variable = new Decision(this, key, shared.columns() + variables.size(), lower, upper);
    variables.add(variable);
    changed();
    names.put(key, variable);
    return variable;
  }

  public Node setParameter(String parameterName, double value) {
    String label = Names.label(parameterName, "parameter");
    if (!Double.isFinite(value)) {
      throw new ModelException(
          "Parameter "
              + pathOf(label)
              + " is "
              + value
              + ". Give a finite number, and look for gaps in the data.");
    }
    Node ofFamily = families.setMember(label, value);
    if (ofFamily != null) {
      return ofFamily;
    }
    String key = Names.identifier(label, "parameter");
    var parameter =
        names.get(key) instanceof Symbol.Parameter known
                && values.has(known)
                && known.name.equals(key)
            ? known
            : new Symbol.Parameter(this, fresh(key, "parameter"));
    families.store(parameter, new double[] {value});
    names.put(parameter.name, parameter);
    return parameter;
  }

  public Node define(String definedName, Node formula) {
    String key = fresh(definedName, "definition");
    names.put(key, Names.requireVisible(formula, this, "the definition of " + key));
    return formula;
  }

  public void setObjective(Node term, boolean upward) {
    if (objective != null) {
      throw new ModelException(
          "There is already an objective in "
              + place()
              + ". Write its terms as one sum (Expr.sum helps),"
              + " or, to replace it, run the cell that makes the model again.");
    }
    if (!root.goals.isEmpty()) {
      throw objectiveAndCriteria();
    }
    Names.requireVisible(term, this, "the objective");
    setSense(upward);
    objective = term;
    changed();
  }

  public void addConstraint(String constraintName, Comparison comparison) {
    String key = Names.label(constraintName, "constraint");
    if (Header.isFamily(key, this)) {
      throw new ModelException(
          "Constraint \""
              + key
              + "\" has indices, which only a formula in text can use. From code, write subjectTo(\""
              + Names.family(key)
              + "\", members, member -> ...).");
    }
    requireConstraint(
        key, comparison, key.endsWith("]") ? families.rowsOfFamilies(Names.family(key)) : Set.of());
    store(key, comparison, key);
  }

  void requireConstraint(String key, Comparison comparison, Set<String> otherRows) {
    requireFreshRow(key, otherRows);
    Names.requireVisible(comparison.sides(), this, "constraint \"" + key + "\"");
  }

  void requireFreshRow(String key, Set<String> otherRows) {
    if (constraints.containsKey(key)
        || otherRows.contains(key)
        || Arrays.asList(shared.rowNames()).contains(key)) {
      throw taken("a constraint \"" + key + "\"");
    }
  }

  /** Stores a checked constraint or family; a split will know it by the name given last. */
  void store(String key, Comparison comparison, String nameForSplit) {
    constraints.put(key, comparison);
    if (split != null) {
      split.rowAdded(nameForSplit);
    }
    changed();
  }

  public Criterion addCriterion(String criterionName) {
    String key = Names.label(criterionName, "criterion");
    if (senseSetBy != null) {
      throw objectiveAndCriteria();
    }
    if (goals.stream().anyMatch(goal -> goal.name.equals(key))) {
      throw taken("a criterion \"" + key + "\"");
    }
    Goal goal = new Goal(this, key);
    goals.add(goal);
    changed();
    return goal;
  }

  /**
   * Fills a new block from shared arrays. Their costs are minimised in any case; {@code upward}
   * says that they are the negated profits of a maximisation.
   */
  public void share(LinearData data, boolean upward) {
    if (!variables.isEmpty() || !constraints.isEmpty()) {
      throw new IllegalStateException("Shared data must come first in " + place());
    }
    setSense(upward);
    shared = data;
    changed();
  }

  private void setSense(boolean upward) {
    BlockData first = root.senseSetBy;
    if (first == null) {
      root.senseSetBy = this;
      root.maximize = upward;
    } else if (root.maximize != upward) {
      String wanted = root.maximize ? "maximize" : "minimize";
      throw new ModelException(
          "The objective is one sum, and "
              + first.place()
              + " already says "
              + wanted
              + ". In "
              + place()
              + ", write "
              + wanted
              + "(\"-(...)\") instead.");
    }
  }

  private String fresh(String wanted, String kind) {
    String key = names.spelling(Names.identifier(wanted, kind));
    if (member(key) != null || families.byName.containsKey(Names.family(key))) {
      throw taken("the name \"" + key + "\"");
    }
    return key;
  }

  ModelException taken(String what) {
    return new ModelException(
        "There is already "
            + what
            + " in "
            + place()
            + ". Choose another name, or, to replace it,"
            + " run the cell that makes the model again.");
  }

  private ModelException objectiveAndCriteria() {
    return new ModelException(
        "A model has either an objective or criteria, and "
            + root.place()
            + " would have both. State the objective as one more criterion.");
  }
}
