package dev.kindred.gremlin.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.gremlin.structure.GremlinValues;
import dev.kindred.gremlin.translate.function.Canonical;
import dev.kindred.gremlin.translate.function.Check;
import dev.kindred.gremlin.translate.function.IdFunction;
import dev.kindred.gremlin.translate.function.Literals;
import dev.kindred.gremlin.translate.function.OnTerm;
import dev.kindred.gremlin.translate.function.PropertyOf;
import dev.kindred.gremlin.translate.read.Clause;
import dev.kindred.gremlin.translate.read.Held;
import dev.kindred.gremlin.translate.read.Held.Arc;
import dev.kindred.gremlin.translate.read.Held.Slot;
import dev.kindred.gremlin.translate.read.Test;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.graph.Kind.Category;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.tinkerpop.gremlin.process.traversal.Compare;
import org.apache.tinkerpop.gremlin.process.traversal.Text;

/// Translates the clauses of a block that read and test values.
final class Properties {
  private final Block block;

  /// The keys whose objects some slots hold just as they are stored.
  private final Map<Slot, Key> stored = new HashMap<>();

  /// The slots in which two terms are never equal values.
  private final Set<Slot> canonical = new HashSet<>();

  Properties(Block block) {
    this.block = block;
  }

  void read(Clause.Values values) {
    Key key = new Key(values.key(), block.translation.graph);
    Assembly assembly = block.assembly;
    Slot slot = values.value();
    // Loaded RDF spells a value in many ways, and has dates that read as text.
    boolean readsAsStored =
        key.isOwn() || key.hasOnly(Category.STRING) || slot.kind() == Held.Kind.PROPERTY;
    Variable value =
        block.translation.variable(
            block.translation.reading.names().getOrDefault(slot, values.key()));
    Variable object = readsAsStored ? value : block.translation.variable(null);
    block.define(slot, value);
    if (values.element() instanceof Slot vertex && values.amount() == Clause.Amount.ALL) {
      if (block.isSorted) {
        assembly.unnest(
            object, new IdFunction.EachValue(values.key(), key.term), block.operand(vertex));
      } else {
        assembly.join(
            objects(vertex, key, object)
                .withConditions(
                    key.mayHoldResources()
                        ? List.of(new Expression.Not(Translation.call(OnTerm.IS_RESOURCE, object)))
                        : List.of()));
      }
    } else {
      assembly.bind(
          object,
          property(values.element(), values.key(), key, values.amount() == Clause.Amount.ONLY));
      assembly.filter(new Expression.Bound(object));
    }
    if (!readsAsStored) {
      assembly.bind(value, Translation.call(new Canonical(key.term), object));
    } else if (values.element() instanceof Slot
        || block.translation.schema.isSingleValued(key.term)) {
      stored.put(slot, key);
    }
    if (!readsAsStored
        || (stored.containsKey(slot) && !key.has(Category.LITERAL) && !key.has(Category.RECENT))) {
      canonical.add(slot);
    }
  }

  private Plan.Pattern objects(Slot vertex, Key key, Operand object) {
    return Translation.edge(block.operand(vertex), new Constant(key.term), object);
  }

  private Expression property(Held element, String name, Key key, boolean mustBeOnly) {
    List<Expression> parts = new ArrayList<>();
    element.slots().forEach(slot -> parts.add(block.operand(slot)));
    boolean isTriple = element instanceof Arc && parts.getLast() instanceof Constant;
    if (isTriple) {
      parts.removeLast();
    }
    boolean mayThrow =
        mustBeOnly && element instanceof Slot && !block.translation.schema.isSingleValued(key.term);
    return new Expression.Call(new PropertyOf(name, key.term, isTriple, mayThrow), parts);
  }

  void has(Clause.Has has) {
    Translation translation = block.translation;
    Key key = new Key(has.key(), translation.graph);
    if (!(has.element() instanceof Slot vertex)) {
      block.assembly.filter(
          check(property(has.element(), has.key(), key, false), key.term, has.test()));
      return;
    }
    Set<Value> wanted = Lookup.values(has.test()).orElse(null);
    if (wanted != null) {
      lookUp(vertex, key, has, wanted);
      return;
    }
    Variable object = translation.variable(has.key());
    Plan matches =
        new Plan.Filter(condition(object, key, has.test()), objects(vertex, key, object));
    if (translation.schema.isSingleValued(key.term) && !translation.isSmall()) {
      block.assembly.join(matches);
    } else if (translation.isAnchored || !block.assembly.isOpen(block.variable(vertex))) {
      block.assembly.filter(new Expression.Exists(matches));
    } else {
      joinOnce(vertex, matches);
    }
  }

  private void lookUp(Slot vertex, Key key, Clause.Has has, Set<Value> wanted) {
    Translation translation = block.translation;
    Evaluation evaluation = translation.transaction.control();
    Check check = new Check(key.term, has.test());
    Map<Long, Term> found = new TreeMap<>();
    long holders = 0;
    for (Value value : wanted) {
      evaluation.checkCancelled();
      for (long id : translation.schema.equalObjects(key.term, value, evaluation)) {
        long count = key.count(id);
        Term object = translation.schema.term(id);
        if (count > 0 && !found.containsKey(id) && check.passes(object, evaluation)) {
          found.put(id, object);
          holders += count;
        }
      }
    }
    List<Term> objects = List.copyOf(found.values());
    translation.listedTerms += objects.size();
    translation.isAnchored |= holders <= Lookup.FEW;
    if (objects.isEmpty()) {
      block.assembly.join(Plan.EMPTY, List.of(block.variable(vertex)));
    } else if (objects.size() == 1) {
      Term only = objects.getFirst();
      block.assembly.join(
          objects(
              vertex,
              key,
              holders <= Lookup.FEW ? translation.parameter(only) : new Constant(only)));
    } else {
      Variable object = translation.variable(has.key());
      Plan matches = objects(vertex, key, object).limitedTo(object, objects);
      if (translation.schema.isSingleValued(key.term)) {
        block.assembly.join(matches);
      } else {
        joinOnce(vertex, matches);
      }
    }
  }

  /// Several of a vertex's values may pass.
  private void joinOnce(Slot vertex, Plan matches) {
    block.assembly.join(
        new Plan.Distinct(new Plan.Project(List.of(block.variable(vertex)), matches)));
  }

  void is(Clause.Is is) {
    List<Slot> others =
        is.test().leaves().stream()
            .map(Test.Leaf::operand)
            .filter(Slot.class::isInstance)
            .map(Slot.class::cast)
            .toList();
    Key key = stored.get(is.value());
    Variable value = block.variable(is.value());
    if (!others.isEmpty()) {
      block.assembly.filter(
          new Expression.Call(
              new Check(Literals.OWN_KEY, is.test(), others),
              Stream.concat(Stream.of(is.value()), others.stream())
                  .<Expression>map(block::operand)
                  .toList()));
    } else {
      block.assembly.filter(
          key == null
              ? check(value, Literals.OWN_KEY, is.test())
              : condition(value, key, is.test()));
    }
  }

  /// A test of a key's object, in the forms that become ranges of ids where it has one.
  private Expression condition(Variable object, Key key, Test test) {
    if (block.translation.isSmall()) {
      return check(object, key.term, test);
    }
    return switch (test) {
      case Test.All(List<Test> tests) ->
          new Expression.And(tests.stream().map(each -> condition(object, key, each)).toList());
      case Test.Any(List<Test> tests) ->
          new Expression.Or(tests.stream().map(each -> condition(object, key, each)).toList());
      case Test.Leaf leaf ->
          range(object, key, leaf).orElseGet(() -> check(object, key.term, leaf));
      case Test.Not _ -> check(object, key.term, test);
    };
  }

  private static Optional<Expression> range(Variable object, Key key, Test.Leaf leaf) {
    Object bound = leaf.operand();
    boolean isText = bound instanceof String text && OnTerm.sortsAlike(text);
    if (leaf.operator() == Text.startingWith && isText && key.hasOnly(Category.STRING)) {
      return Optional.of(
          new Expression.TextTest(object, Expression.Place.START, String.valueOf(bound)));
    }
    Expression.Comparison comparison =
        !(leaf.operator() instanceof Compare compare)
            ? null
            : switch (compare) {
              case lt -> Expression.Comparison.LESS;
              case lte -> Expression.Comparison.LESS_OR_EQUAL;
              case gt -> Expression.Comparison.GREATER;
              case gte -> Expression.Comparison.GREATER_OR_EQUAL;
              case eq, neq -> null;
            };
    // The dates of loaded RDF compare as text, and are stored in order of time.
    boolean isOrdered =
        isText
            ? key.isOwn() || !key.has(Category.TIME)
            : bound instanceof Number number
                && Double.isFinite(number.doubleValue())
                && GremlinValues.toValue(number).isPresent();
    return comparison == null || bound == null || !isOrdered
        ? Optional.empty()
        : Optional.of(
            new Expression.Compare(
                comparison,
                object,
                new Constant(GremlinValues.toTerm(Literals.OWN_KEY, bound)),
                new Check(key.term, leaf)));
  }

  /// Among few rows the test stays out of the plan, which then serves other constants too.
  private Expression check(Expression object, Term key, Test test) {
    Check check = new Check(key, test);
    block.translation.listedTerms += test.options().map(List::size).orElse(0);
    return block.translation.isSmall()
        ? block.translation.passes(object, check::passes)
        : Translation.call(check, object);
  }

  /// The variables of some slots, once equal values in them are the same term.
  List<Variable> canonical(List<Slot> slots) {
    for (Slot slot : slots) {
      if (slot.kind() == Held.Kind.VALUE && canonical.add(slot)) {
        Variable same = block.newVariable(slot);
        block.assembly.bind(
            same, Translation.call(new Canonical(Literals.OWN_KEY), block.operand(slot)));
        block.define(slot, same);
      }
    }
    return block.variables(slots);
  }

  Variable sortKey(Slot slot) {
    Key key = stored.get(slot);
    if (key != null && !key.has(Category.STRING)) {
      return block.variable(slot);
    }
    Variable sorted = block.translation.variable(null);
    block.assembly.bind(sorted, Translation.call(OnTerm.SORT_KEY, block.operand(slot)));
    return sorted;
  }

  /// Notes that a slot holds labels or counts, which have one term each.
  void notePlain(Slot slot) {
    canonical.add(slot);
  }
}
