package dev.kindred.propertygraph.graph;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.value.SizedLiterals;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.term.Term;
import dev.kindred.store.view.UndirectedPredicate;
import dev.kindred.store.view.Way;
import dev.kindred.typestats.NeighbourList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// What one graph's names and predicates are in Cypher, worked out as they are asked for. Safe for
/// many threads.
public final class Schema {
  private static final long MAX_UNDIRECTED_BYTES = Runtime.getRuntime().maxMemory() / 8;

  private final Graph graph;
  private final Names labels;
  private final Names types;
  private final Names keys;
  private final Map<List<Way>, Optional<UndirectedPredicate>> undirected = new HashMap<>();
  private final Map<Long, Term> vocabulary = new ConcurrentHashMap<>();
  private final Map<Term, Long> vocabularyIds = new ConcurrentHashMap<>();
  private final Map<Sought, UnspelledObjects> unspelled = new ConcurrentHashMap<>();
  private final Map<Term, List<String>> sizedDatatypes = new ConcurrentHashMap<>();
  private long undirectedBytes;
  private volatile @Nullable List<Long> relationshipPredicates;

  private record Sought(Term key, boolean isNumber) {}

  public Schema(Graph graph) {
    this.graph = graph;
    this.labels = new Names(graph, Namespace.LABEL);
    this.types = new Names(graph, Namespace.TYPE);
    this.keys = new Names(graph, Namespace.KEY);
  }

  public Graph graph() {
    return graph;
  }

  public Names labels() {
    return labels;
  }

  public Names types() {
    return types;
  }

  public Names keys() {
    return keys;
  }

  public Term term(long id) {
    return graph.dictionary().decoder().decode(id).toTerm();
  }

  /// The term of a predicate or a class. There are few of those, so it is remembered.
  Term word(long id) {
    Term known = vocabulary.get(id);
    return known != null ? known : vocabulary.computeIfAbsent(id, this::term);
  }

  /// The id of a predicate, or [Dictionary#NONE].
  long wordId(Term word) {
    Long known = vocabularyIds.get(word);
    if (known != null) {
      return known;
    }
    long id = graph.dictionary().find(word);
    // Names come from data too, so those that the graph lacks are not kept.
    if (id != Dictionary.NONE || Mapping.isReserved(word)) {
      vocabularyIds.put(word, id);
    }
    return id;
  }

  /// The predicates of the relationships whose type meets a condition.
  public List<Long> predicates(Labels condition) {
    List<String> alternatives = condition.alternatives();
    if (!alternatives.isEmpty()) {
      return alternatives.stream()
          .map(name -> graph.dictionary().find(types.iri(name)))
          .filter(this::leadsToNodes)
          .distinct()
          .toList();
    }
    List<Long> all = relationshipPredicates;
    if (all == null) {
      all = Arrays.stream(graph.predicates()).filter(this::leadsToNodes).boxed().toList();
      relationshipPredicates = all;
    }
    return condition.conjuncts().isEmpty()
        ? all
        : all.stream()
            .filter(
                predicate -> condition.holds(name -> types.iri(name).equals(term(predicate)), true))
            .toList();
  }

  /// Whether a relationship's predicate may also have literals, which are properties.
  public boolean isMixed(long predicate) {
    boolean own = Namespace.TYPE.holds(term(predicate));
    return objectKinds(predicate)
        .anyMatch(
            kind -> kind.category() == Kind.Category.RECENT ? !own : !kind.category().isResource());
  }

  public boolean hasParallels(long predicate) {
    return edges(Mapping.HAS_PARALLELS, Direction.FORWARD).sourceCount() > 0
        && NeighbourList.of(edges(Mapping.HAS_PARALLELS, Direction.FORWARD), predicate).size() > 0;
  }

  /// Whether it is known that no subject has two values of a key.
  public boolean isSingleValued(Term key) {
    Adjacency values = edges(key, Direction.FORWARD);
    // After a deletion, sources that have nothing left are still counted.
    boolean unchanged =
        graph instanceof DeltaGraph changed && !changed.hasChanged(graph.dictionary().find(key));
    return unchanged && values.isExact() && values.edgeCount() == values.sourceCount();
  }

  /// Whether a key's values order as their ids do, and none is text that is not a plain string.
  public boolean hasPlainValues(Term key) {
    return objectKinds(graph.dictionary().find(key))
        .allMatch(
            kind ->
                switch (kind.category()) {
                  case STRING, NUMBER -> true;
                  case TIME ->
                      Mapping.propertyValue(key, term(kind.first())) instanceof Value.Moment;
                  case LITERAL, RECENT ->
                      Namespace.KEY.holds(key) && !sizedDatatypes(key).contains(SizedLiterals.UUID);
                  default -> false;
                });
  }

  /// The stored objects of a key that equal a value, such as both `1` and `1.0`.
  public long[] equalObjects(Term key, Value value, Evaluation evaluation) {
    long[] usual = usualObjects(key, value, evaluation);
    List<String> sized = sizedDatatypes(key);
    if (sized.isEmpty()) {
      return usual;
    }
    LongStream others =
        value instanceof Value.Numeric && !sized.stream().allMatch(SizedLiterals::hasOneSpelling)
            ? unspelled(key, value, evaluation)
            : sized.stream()
                .flatMap(datatype -> SizedLiterals.spellings(value, datatype))
                .mapToLong(graph.dictionary()::find)
                .filter(id -> id != Dictionary.NONE);
    return LongStream.concat(Arrays.stream(usual), others).distinct().toArray();
  }

  /// The datatypes of [SizedLiterals] that one of our keys has been given.
  public List<String> sizedDatatypes(Term key) {
    if (wordId(Mapping.HAS_DATATYPE) == Dictionary.NONE || wordId(key) == Dictionary.NONE) {
      return List.of();
    }
    return sizedDatatypes.computeIfAbsent(
        key,
        _ -> {
          NeighbourList marks =
              NeighbourList.of(edges(Mapping.HAS_DATATYPE, Direction.FORWARD), wordId(key));
          return LongStream.range(0, marks.size())
              .mapToObj(index -> term(marks.get(index)))
              .filter(Term.Literal.class::isInstance)
              .map(mark -> ((Term.Literal) mark).lexicalForm())
              .toList();
        });
  }

  private long[] usualObjects(Term key, Value value, Evaluation evaluation) {
    if (Namespace.KEY.holds(key)
        && (value instanceof Value.Text
            || (value instanceof Value.Whole(long whole) && whole != 0))) {
      return plainObjects(value);
    }
    Stream<Value> spellings =
        value instanceof Value.Numeric number
            ? Stream.of(
                Values.key(value),
                new Value.Real(number.toDouble()),
                new Value.Real(-number.toDouble()))
            : Stream.of(value);
    LongStream written =
        spellings
            .filter(each -> !(each instanceof Value.Entity) && Values.equal(each, value).isTrue())
            .flatMap(each -> ValueTerms.spellings(Mapping.storedTerm(key, each)).stream())
            .mapToLong(graph.dictionary()::find)
            .filter(id -> id != Dictionary.NONE);
    if (graph.dictionary().find(key) == Dictionary.NONE) {
      return new long[0];
    }
    // A duration has too many spellings to try: PT60S is PT1M.
    if (Namespace.KEY.holds(key)
        && !(value instanceof Value.Items
            || value instanceof Value.Fields
            || value instanceof Value.Duration)) {
      return written.distinct().toArray();
    }
    return LongStream.concat(written, unspelled(key, value, evaluation)).distinct().toArray();
  }

  private LongStream unspelled(Term key, Value value, Evaluation evaluation) {
    return unspelled
        .computeIfAbsent(new Sought(key, value instanceof Value.Numeric), this::unspelledObjects)
        .equalTo(value, evaluation);
  }

  private UnspelledObjects unspelledObjects(Sought sought) {
    List<Kind> kinds =
        objectKinds(graph.dictionary().find(sought.key()))
            .filter(
                kind ->
                    !kind.category().isResource()
                        && kind.category() != Kind.Category.STRING
                        && (kind.category() != Kind.Category.NUMBER || sought.isNumber()))
            .toList();
    return new UnspelledObjects(
        graph, sought.key(), edges(sought.key(), Direction.BACKWARD), kinds);
  }

  /// The objects of a string, or of an integer other than zero, by which a batch finds each row.
  private long[] plainObjects(Value value) {
    long own = graph.dictionary().find(ValueTerms.toTerm(value));
    Value real =
        value instanceof Value.Whole whole ? new Value.Real(whole.toDouble()) : Value.Null.NULL;
    long other =
        Values.equal(real, value).isTrue()
            ? graph.dictionary().find(ValueTerms.toTerm(real))
            : Dictionary.NONE;
    if (other == Dictionary.NONE) {
      return own == Dictionary.NONE ? new long[0] : new long[] {own};
    }
    return own == Dictionary.NONE ? new long[] {other} : new long[] {own, other};
  }

  /// As [#equalObjects], and for a list also one object of each node whose several values may read
  /// as that list.
  public long[] findingObjects(Term key, Value value, Evaluation evaluation) {
    long[] whole = equalObjects(key, value, evaluation);
    if (!(value instanceof Value.Items(List<Value> items))
        || items.size() < 2
        || isSingleValued(key)) {
      return whole;
    }
    Value first = items.getFirst();
    // A node that has the first value twice has it in both spellings, and either finds it.
    boolean repeats = Values.equal(first, items.get(1)).isTrue();
    return LongStream.concat(
            Arrays.stream(whole),
            Arrays.stream(equalObjects(key, first, evaluation)).limit(repeats ? 1 : Long.MAX_VALUE))
        .toArray();
  }

  /// Some ways as one predicate, if no two of their edges join the same nodes. One that has not
  /// been made yet is made if `mayMake` is set and it fits in an eighth of the heap with the
  /// others.
  public synchronized Optional<UndirectedPredicate> undirected(
      List<Way> ways, boolean mayMake, Evaluation evaluation) {
    if (mayMake
        && !graph.isPartitioned()
        && !undirected.containsKey(ways)
        && undirectedBytes + UndirectedPredicate.bytes(graph, ways) < MAX_UNDIRECTED_BYTES) {
      Optional<UndirectedPredicate> made =
          UndirectedPredicate.of(graph, ways, evaluation::checkCancelled);
      undirectedBytes += made.isPresent() ? UndirectedPredicate.bytes(graph, ways) : 0;
      undirected.put(ways, made);
    }
    return undirected.getOrDefault(ways, Optional.empty());
  }

  private boolean leadsToNodes(long predicate) {
    return objectKinds(predicate)
            .anyMatch(
                kind ->
                    kind.category().isResource()
                        || (kind.category() == Kind.Category.RECENT
                            && !Namespace.KEY.holds(term(predicate))))
        && !Mapping.isReserved(term(predicate));
  }

  private Stream<Kind> objectKinds(long predicate) {
    return Arrays.stream(graph.links(predicate).objects().kinds()).mapToObj(graph.kinds()::get);
  }

  private Adjacency edges(Term predicate, Direction direction) {
    return graph.adjacency(graph.dictionary().find(predicate), direction, GraphScope.DEFAULT);
  }
}
