package dev.kindred.gremlin.translate;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.gremlin.structure.GraphTransaction;
import dev.kindred.gremlin.structure.KindredVertex;
import dev.kindred.gremlin.translate.function.IdFunction;
import dev.kindred.gremlin.translate.function.OnTerm;
import dev.kindred.gremlin.translate.function.Reduction;
import dev.kindred.gremlin.translate.function.SameValue;
import dev.kindred.gremlin.translate.read.Clause;
import dev.kindred.gremlin.translate.read.Held;
import dev.kindred.gremlin.translate.read.Held.Arc;
import dev.kindred.gremlin.translate.read.Held.Slot;
import dev.kindred.store.term.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Translates one block of clauses.
final class Block {
  final Translation translation;
  final Assembly assembly;
  private final Map<Slot, Operand> operands;
  private final Properties properties = new Properties(this);
  private final Branching branching = new Branching(this);

  /// Whether it is the whole of a reading, and not nested in a clause.
  boolean isWhole;

  /// Whether the rows are in an order that must be kept.
  boolean isSorted;

  /// A block that is run once.
  Block(Translation translation) {
    this(translation, Map.of(), new Assembly(translation, Set.of()));
  }

  private Block(Translation translation, Map<Slot, Operand> outer, Assembly assembly) {
    this.translation = translation;
    this.operands = new HashMap<>(outer);
    this.assembly = assembly;
  }

  /// A block that is run for each row of this one.
  Block nested() {
    return new Block(translation, operands, assembly.nested());
  }

  Operand operand(Slot slot) {
    return operands.computeIfAbsent(slot, this::newVariable);
  }

  Variable newVariable(Slot slot) {
    return translation.variable(translation.reading.names().get(slot));
  }

  Variable variable(Slot slot) {
    return (Variable) operand(slot);
  }

  boolean knows(Slot slot) {
    return operands.containsKey(slot);
  }

  void define(Slot slot, Operand operand) {
    operands.put(slot, operand);
  }

  /// The variables of some slots, of which others are constants.
  List<Variable> variables(List<Slot> slots) {
    return slots.stream()
        .map(this::operand)
        .filter(Variable.class::isInstance)
        .map(Variable.class::cast)
        .distinct()
        .toList();
  }

  Plan plan() {
    return assembly.plan();
  }

  void addAll(List<Clause> clauses) {
    int from = 0;
    for (int place = 0; place <= clauses.size(); place++) {
      if (place == clauses.size() || clauses.get(place) instanceof Clause.Whole) {
        List<Clause> run = clauses.subList(from, Math.min(place + 1, clauses.size()));
        Hops hops = new Hops(this, run);
        run.forEach(clause -> add(clause, hops));
        from = place + 1;
      }
    }
  }

  private void add(Clause clause, Hops hops) {
    translation.transaction.control().checkCancelled();
    switch (clause) {
      case Clause.Vertices(Slot vertex, List<@Nullable Object> ids) when ids.isEmpty() ->
          assembly.scan(variable(vertex));
      case Clause.Vertices(Slot vertex, List<@Nullable Object> ids) ->
          among(variable(vertex), vertices(ids).map(each -> each.node().term()).toList());
      case Clause.HasId has ->
          among(
              variable(has.vertex()),
              vertices(has.ids())
                  .filter(has.container())
                  .map(each -> each.node().term())
                  .distinct()
                  .toList());
      case Clause.Hop hop -> hops.add(hop);
      case Clause.HasLabel has -> hops.add(has);
      case Clause.Label(Held element, Slot label) -> {
        label(element, variable(label));
        properties.notePlain(label);
      }
      case Clause.Values values -> properties.read(values);
      case Clause.Has has -> properties.has(has);
      case Clause.Is is -> properties.is(is);
      case Clause.Same(Held first, Held second) -> same(first, second);
      case Clause.Any(List<List<Clause>> blocks, boolean negated) -> {
        Expression any = Translation.anyOf(blocks.stream().map(this::exists).toList());
        assembly.filter(negated ? new Expression.Not(any) : any);
      }
      case Clause.Reach reach -> branching.reach(reach);
      case Clause.Union union -> branching.union(union);
      case Clause.Maybe maybe -> branching.maybe(maybe);
      case Clause.Each(List<Clause> block) -> {
        Block inner = translated(block);
        Plan body = inner.plan();
        inner.operands.forEach(operands::putIfAbsent);
        if (block.getLast() instanceof Clause.Reduce count) {
          properties.notePlain(count.result());
        }
        assembly.apply(plan -> new Plan.Lateral(plan, body));
      }
      case Clause.Distinct(List<Slot> slots) -> {
        List<Variable> kept = properties.canonical(slots);
        assembly.seal(plan -> new Plan.Distinct(new Plan.Project(kept, plan)));
      }
      case Clause.Sort(List<Clause.SortKey> keys) -> {
        List<Plan.SortKey> order =
            keys.stream()
                .map(key -> new Plan.SortKey(properties.sortKey(key.value()), key.descending()))
                .toList();
        assembly.seal(plan -> new Plan.Sort(order, plan));
        isSorted = true;
      }
      case Clause.Range(long offset, long limit) ->
          assembly.seal(plan -> new Plan.Slice(offset, limit, plan));
      case Clause.Reduce reduce -> reduce(reduce);
    }
  }

  /// A nested block of some clauses. A lookup inside it says nothing of how many rows this has.
  Block translated(List<Clause> clauses, Block inner) {
    boolean wasAnchored = translation.isAnchored;
    inner.addAll(clauses);
    translation.isAnchored = wasAnchored;
    return inner;
  }

  private Block translated(List<Clause> clauses) {
    return translated(clauses, nested());
  }

  private Expression exists(List<Clause> clauses) {
    return translated(clauses).assembly.exists();
  }

  private Stream<KindredVertex> vertices(List<@Nullable Object> ids) {
    GraphTransaction transaction = translation.transaction;
    return ids.stream()
        .flatMap(id -> transaction.findNode(id).stream())
        .map(node -> transaction.vertex(node.term()));
  }

  private void among(Variable vertex, List<Term> terms) {
    translation.listedTerms += terms.size();
    if (!assembly.isOpen(vertex)) {
      assembly.filter(
          Translation.anyOf(
              terms.stream()
                  .<Expression>map(
                      term ->
                          new Expression.SameTerm(
                              vertex,
                              terms.size() == 1 ? translation.parameter(term) : new Constant(term)))
                  .toList()));
      return;
    }
    translation.isAnchored |= terms.size() <= Lookup.FEW;
    assembly.join(
        terms.size() == 1
            ? new Plan.Extend(vertex, translation.parameter(terms.getFirst()), Plan.UNIT)
            : new Plan.Values(
                List.of(vertex), terms.stream().map(term -> Map.of(vertex, term)).toList()),
        List.of(vertex));
  }

  void label(Held element, Variable label) {
    if (element instanceof Arc edge) {
      assembly.bind(label, Translation.call(OnTerm.EDGE_LABEL, operand(edge.type())));
    } else {
      assembly.unnest(label, new IdFunction.VertexLabel(), operand((Slot) element));
    }
  }

  private void same(Held first, Held second) {
    if (first.is(Held.Kind.VALUE)) {
      assembly.filter(
          Translation.call(SameValue.INSTANCE, operand((Slot) first), operand((Slot) second)));
      return;
    }
    for (int place = 0; place < first.slots().size(); place++) {
      Slot slot = first.slots().get(place);
      Operand left = operand(slot);
      Operand right = operand(second.slots().get(place));
      // An edge whose holder is a constant has a type without parallels, so its triple tells all.
      boolean isTold =
          first instanceof Arc edge
              && slot.equals(edge.holder())
              && (left instanceof Constant || right instanceof Constant);
      if (!isTold && !left.equals(right)) {
        assembly.filter(new Expression.SameTerm(left, right));
      }
    }
  }

  private void reduce(Clause.Reduce reduce) {
    List<Variable> keys = properties.canonical(reduce.keys());
    Aggregation.Aggregator aggregator =
        reduce.reducer() != Clause.Reducer.COUNT
            ? new Aggregation.Custom(
                reduce.reducer().name().toLowerCase(Locale.ROOT), new Reduction(reduce.reducer()))
            : reduce.value() == null ? Aggregation.Counter.ROWS : Aggregation.Counter.VALUES;
    Aggregation aggregation =
        new Aggregation(
            variable(reduce.result()),
            aggregator,
            false,
            Stream.ofNullable(reduce.value()).<Expression>map(this::operand).toList(),
            true);
    assembly.seal(plan -> new Plan.Aggregate(keys, List.of(aggregation), plan));
  }
}
