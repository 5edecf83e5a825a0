package dev.kindred.sparql.inference;

import dev.kindred.algebra.Evaluation;
import dev.kindred.sparql.inference.ontology.Ontology;
import dev.kindred.sparql.inference.ontology.Role;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.typestats.IdRanges;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// One state of a store under an ontology: the part of an [InferredGraph] that all queries share.
/// Safe for many threads.
final class InferredState {
  /// The predicate that leads only to class 0. Those of the other classes count down from it.
  private static final long FIRST_CLASS = -16;

  private static final int OBJECT_BYTES = 2048;

  final Graph stored;
  final Dictionary dictionary;
  final Kinds kinds;
  final Rules rules;
  final Memo memo = new Memo();

  private final Supplier<IdRanges> literals;
  private final Supplier<long[]> predicates = new Lazy<>(this::findPredicates);
  private final Entailment ofDefault;
  private final boolean hasNamedGraphs;
  private final Memo.Table<Entailment> entailments =
      memo.table(Entailment.class, _ -> 8 * OBJECT_BYTES);
  private final Memo.Table<InferredLists> lists =
      memo.table(InferredLists.class, _ -> OBJECT_BYTES);
  private final Memo.Table<KindLinks> links = memo.table(KindLinks.class, _ -> OBJECT_BYTES);
  private final Memo.Table<Boolean> plainClasses = memo.table(Boolean.class, _ -> 0);
  private final Memo.Table<long[]> predicateSets =
      memo.table(long[].class, set -> 3L * Long.BYTES * set.length);

  private record ScopeKey(boolean defaultGraph, @Nullable IdRanges named, boolean merged) {}

  private record ListsKey(Entailment entailment, long predicate, Direction direction) {}

  private record EdgesKey(IdRanges along, IdRanges against, Direction direction) {}

  /// @param earlier other states, whose rules it takes over if it can
  InferredState(Graph stored, Ontology ontology, Literals literals, List<InferredState> earlier) {
    this.stored = stored;
    long[] ids = stored.dictionary().findAll(Rules.CONCLUDED);
    List<Term> lacking = new ArrayList<>();
    for (int index = 0; index < ids.length; index++) {
      if (ids[index] == Dictionary.NONE) {
        ids[index] = stored.dictionary().size() + lacking.size();
        lacking.add(Rules.CONCLUDED.get(index));
      }
    }
    WiderDictionary wider = new WiderDictionary(stored, lacking);
    this.dictionary = lacking.isEmpty() ? stored.dictionary() : wider;
    this.kinds = lacking.isEmpty() ? stored.kinds() : wider.kinds();
    Rules known = null;
    for (InferredState state : earlier) {
      known = state.rules.serves(ontology, ids) ? state.rules : known;
    }
    this.rules = known != null ? known : new Rules(ontology, ids, dictionary);
    this.literals = new Lazy<>(() -> literals.of(stored));
    this.ofDefault = new Entailment(stored, GraphScope.DEFAULT, rules, memo);
    this.hasNamedGraphs = stored.tripleCount(Dictionary.NONE) < stored.quadCount();
  }

  /// As [Graph#numbering]. The terms that the store lacks get other ids whenever it gains one.
  long numbering() {
    long size = stored.dictionary().size();
    return dictionary.size() == size
        ? stored.numbering()
        : ~((stored.numbering() << Integer.SIZE) + size);
  }

  /// The ids that cannot be subjects.
  IdRanges literals() {
    return literals.get();
  }

  Entailment entailment(GraphScope scope) {
    long[] named = scope.named();
    if (scope.merged()
        && scope.defaultGraph()
        && (!hasNamedGraphs || (named != null && named.length == 0))) {
      return ofDefault;
    }
    return entailments.get(
        new ScopeKey(
            scope.defaultGraph(), named == null ? null : IdRanges.points(named), scope.merged()),
        () -> new Entailment(stored, scope, rules, memo));
  }

  /// As [Graph#predicateTo].
  long predicateTo(long predicate, long object) {
    return Role.of(predicate) == rules.type && object >= 0 ? FIRST_CLASS - object : predicate;
  }

  /// The stored predicate that has all of a predicate's edges and no others, or else nothing.
  OptionalLong storedAs(long predicate) {
    if (predicate <= FIRST_CLASS) {
      return plainClasses.get(predicate, () -> isPlain(FIRST_CLASS - predicate))
          ? OptionalLong.of(Role.property(rules.type))
          : OptionalLong.empty();
    }
    return predicate >= 0
            && rules.widens(predicate)
            && (Rules.has(stored.predicates(), predicate) || Rules.has(predicates(), predicate))
        ? OptionalLong.empty()
        : OptionalLong.of(predicate);
  }

  private boolean isPlain(long type) {
    return rules.ontology.classes().directlyBelow(type).length == 0
        && rules.ontology.rolesWithDomain(type).length == 0
        && rules.ontology.definitions(type).isEmpty()
        && ofDefault.asserted() instanceof StoredRelation only
        && only.role() == rules.type;
  }

  /// The lists of a predicate that is not [#storedAs] another.
  InferredLists lists(long predicate, Direction direction, GraphScope scope, Evaluation limits) {
    Entailment entailment = entailment(scope);
    return lists.get(
        new ListsKey(entailment, predicate, direction),
        () ->
            new InferredLists(
                this, entailment, relation(entailment, predicate, direction), direction, limits));
  }

  private static Relation relation(Entailment entailment, long predicate, Direction direction) {
    long type = FIRST_CLASS - predicate;
    return type >= 0
        ? new Relation.Valued(entailment.space(), type, type, direction == Direction.BACKWARD)
        : entailment.relation(Rules.role(predicate, direction));
  }

  /// Whatever follows in some graphs follows in the merge of all, so its kinds serve every scope.
  KindLinks links(long predicate, Evaluation limits) {
    return links.get(
        predicate,
        () -> {
          Entailment all = entailment(GraphScope.UNION);
          return new InferredLinks(this, all.reading(limits))
              .of(relation(all, predicate, Direction.FORWARD));
        });
  }

  long[] predicates() {
    return predicates.get();
  }

  /// A property that is a blank node passes edges on, and is no predicate itself.
  private long[] findPredicates() {
    long[] own = stored.predicates();
    long[] others =
        LongStream.concat(
                Arrays.stream(rules.ontology.roles().members()),
                Arrays.stream(rules.rolesWithoutEdges()))
            .map(Role::property)
            .filter(property -> !Rules.has(own, property))
            .sorted()
            .distinct()
            .toArray();
    Dictionary.Decoder decoder = dictionary.decoder();
    decoder.expect(others, others.length);
    return LongStream.concat(
            Arrays.stream(own),
            Arrays.stream(others).filter(id -> decoder.decode(id).tag() == TermBuffer.IRI))
        .sorted()
        .toArray();
  }

  /// As [Graph#predicatesOf], with some that the vertex may turn out not to have.
  long[] predicatesOf(long vertex, Direction direction) {
    if (vertex < 0 || vertex >= dictionary.size()) {
      return new long[0];
    }
    long[] along = stored.predicatesOf(vertex, direction);
    long[] against = rules.isOwl() ? stored.predicatesOf(vertex, direction.reverse()) : new long[0];
    return predicateSets.get(
        new EdgesKey(IdRanges.points(along), IdRanges.points(against), direction),
        () ->
            Stream.of(
                    rolesOf(along, direction),
                    rolesOf(against, direction.reverse()),
                    Arrays.stream(rules.rolesWithoutEdges()))
                .flatMapToLong(roles -> roles)
                .filter(role -> Role.direction(role) == direction)
                .map(Role::property)
                .filter(property -> Rules.has(predicates(), property))
                .sorted()
                .distinct()
                .toArray());
  }

  private LongStream rolesOf(long[] properties, Direction direction) {
    return Arrays.stream(properties)
        .flatMap(each -> Arrays.stream(rules.consequences(Rules.role(each, direction)).roles()));
  }
}
