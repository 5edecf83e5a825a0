package dev.kindred.propertygraph.graph;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.Term;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.NeighbourList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The triples of a default graph, with changes laid over it that the store has been told of and
/// has not yet made a graph of. Making one costs far more than a change does, so a statement that
/// reads what it writes, row after row, reads it here. For one thread at a time.
final class Draft {
  /// Past so many changes, a graph is made of them to free the heap.
  private static final long MOST_CHANGES =
      Math.max(20_000, Runtime.getRuntime().maxMemory() / 4096);

  private final Supplier<Graph> newest;
  private final Map<Term, Long> ids = new HashMap<>();
  private final Map<Term, Edges> predicates = new HashMap<>();
  private Schema schema;
  private Dictionary.Decoder decoder;
  private long changes;

  private record Change(Term subject, Term object, boolean present) {}

  /// The neighbours in which a term now differs from the graph. Most have one, and need no map.
  private static final class Toggles {
    private @Nullable Term only;
    private @Nullable Map<Term, Boolean> several;
    int gained;

    /// A second change of a triple undoes the first.
    void toggle(Term other, boolean present) {
      if (only == null && several == null) {
        only = other;
      } else {
        Map<Term, Boolean> all =
            several == null
                ? new LinkedHashMap<>(Map.of(Objects.requireNonNull(only), gained > 0))
                : several;
        all.merge(other, present, (_, _) -> null);
        several = all;
      }
      gained += present ? 1 : -1;
    }

    /// Whether a neighbour is present, or null if it is as the graph has it.
    @Nullable Boolean get(Term other) {
      return several != null
          ? several.get(other)
          : other.equals(only) ? Boolean.valueOf(gained > 0) : null;
    }

    void addPresentTo(List<Term> all) {
      if (several != null) {
        several.forEach(
            (other, present) -> {
              if (present) {
                all.add(other);
              }
            });
      } else if (only != null && gained > 0) {
        all.add(only);
      }
    }
  }

  /// @param newest gives the graph with every change that has been noted here
  Draft(Schema first, Supplier<Graph> newest) {
    this.newest = newest;
    this.schema = first;
    this.decoder = schema.graph().dictionary().decoder();
  }

  /// The schema of a graph that has all the changes.
  Schema settle() {
    if (changes > 0) {
      changes = 0;
      ids.clear();
      predicates.clear();
      schema = new Schema(newest.get());
      decoder = schema.graph().dictionary().decoder();
    }
    return schema;
  }

  /// Notes that the store has gained a triple that it lacked, or has lost one that it had.
  void note(Term subject, Term predicate, Term object, boolean present) {
    edges(predicate).log.add(new Change(subject, object, present));
    if (++changes > MOST_CHANGES) {
      settle();
    }
  }

  /// Notes a term that has just been made up, and so need not be looked for.
  void noteNew(Term term) {
    remember(term, Dictionary.NONE);
  }

  /// Whether a predicate is in use, or has been since the last compaction.
  boolean knows(Term predicate) {
    Edges edges = edges(predicate);
    return edges.id != Dictionary.NONE || !edges.log.isEmpty();
  }

  boolean contains(Term subject, Term predicate, Term object) {
    Edges edges = edges(predicate);
    Toggles toggles = edges.forward.toggles(subject);
    Boolean present = toggles == null ? null : toggles.get(object);
    if (present != null) {
      return present;
    }
    long source = edges.id == Dictionary.NONE ? Dictionary.NONE : id(subject);
    long target = source == Dictionary.NONE ? Dictionary.NONE : id(object);
    if (target == Dictionary.NONE) {
      return false;
    }
    // That spares merging the list of a node with many neighbours, but cannot read ahead.
    return (schema.graph() instanceof DeltaGraph delta && !delta.isPartitioned())
        ? delta.contains(new IdQuad(source, edges.id, target, Dictionary.NONE))
        : edges.forward.stored(source).countWithin(IdRanges.of(target, target + 1)) > 0;
  }

  /// The objects of a subject, or backward the subjects of an object.
  List<Term> neighbours(Term source, Term predicate, Direction direction) {
    Edges edges = edges(predicate);
    Edges.Side side = edges.side(direction);
    Toggles toggles = side.toggles(source);
    List<Term> all = new ArrayList<>(2);
    long id = edges.id == Dictionary.NONE ? Dictionary.NONE : id(source);
    if (id != Dictionary.NONE) {
      NeighbourList stored = side.stored(id);
      for (long index = 0; index < stored.size(); index++) {
        Term other = decoder.decode(stored.get(index)).toTerm();
        if (!(other instanceof Term.Literal)) {
          remember(other, stored.get(index));
        }
        if (toggles == null || toggles.get(other) == null) {
          all.add(other);
        }
      }
    }
    if (toggles != null) {
      toggles.addPresentTo(all);
    }
    return all;
  }

  /// How many [#neighbours] there are.
  long count(Term source, Term predicate, Direction direction) {
    Edges edges = edges(predicate);
    Edges.Side side = edges.side(direction);
    Toggles toggles = side.toggles(source);
    long id = edges.id == Dictionary.NONE ? Dictionary.NONE : id(source);
    return (id == Dictionary.NONE ? 0 : side.stored(id).size())
        + (toggles == null ? 0 : toggles.gained);
  }

  /// The predicates of a term's [#triples], and perhaps some that it has lost.
  Set<Term> predicates(Term term, Direction direction) {
    Set<Term> candidates = new LinkedHashSet<>();
    for (long predicate : schema.graph().predicatesOf(id(term), direction)) {
      // It may list one that only a transaction which was rolled back has had.
      if (predicate < schema.graph().dictionary().size()) {
        candidates.add(schema.word(predicate));
      }
    }
    predicates.forEach(
        (predicate, edges) -> {
          if (edges.side(direction).toggles(term) != null) {
            candidates.add(predicate);
          }
        });
    return candidates;
  }

  /// The triples of which a term is the subject, or backward the object.
  List<Term.TripleTerm> triples(Term term, Direction direction) {
    List<Term.TripleTerm> triples = new ArrayList<>();
    for (Term predicate : predicates(term, direction)) {
      for (Term other : neighbours(term, predicate, direction)) {
        triples.add(
            direction == Direction.FORWARD
                ? new Term.TripleTerm(term, predicate, other)
                : new Term.TripleTerm(other, predicate, term));
      }
    }
    return triples;
  }

  /// The subjects that may have a value under a key: all that do, and perhaps others.
  Elements.Candidates subjects(Term key, Value value, Evaluation evaluation) {
    Edges edges = edges(key);
    // A constant is asked for in each row, and finding it among loaded RDF may take a scan.
    if (edges.id != Dictionary.NONE && !value.equals(edges.lastValue)) {
      edges.lastObjects = schema.findingObjects(key, value, evaluation);
      edges.lastValue = value;
    }
    List<Term> added = edges.spellings(value);
    long[] stored = edges.lastObjects;
    if (added.isEmpty() && stored.length == 1) {
      // The usual case, in which no literal need be decoded.
      NeighbourList list = edges.backward.stored(stored[0]);
      if (list.size() == 1) {
        List<Term> only = List.of(term(list.get(0)));
        return new Elements.Candidates(1, () -> only);
      }
    }
    Set<Term> objects = new LinkedHashSet<>(added);
    for (long id : stored) {
      objects.add(term(id));
    }
    return subjects(key, objects);
  }

  /// The subjects of some objects.
  Elements.Candidates subjects(Term predicate, Collection<Term> objects) {
    long count = 0;
    for (Term object : objects) {
      count += count(object, predicate, Direction.BACKWARD);
    }
    return new Elements.Candidates(
        count,
        () -> {
          Set<Term> all = new LinkedHashSet<>();
          objects.forEach(each -> all.addAll(neighbours(each, predicate, Direction.BACKWARD)));
          return all;
        });
  }

  private Edges edges(Term predicate) {
    Edges edges = predicates.get(predicate);
    if (edges == null) {
      edges = new Edges(predicate);
      predicates.put(predicate, edges);
    }
    return edges;
  }

  private long id(Term term) {
    Long known = ids.get(term);
    return known == null ? remember(term, schema.graph().dictionary().find(term)) : known;
  }

  private Term term(long id) {
    Term term = decoder.decode(id).toTerm();
    remember(term, id);
    return term;
  }

  private long remember(Term term, long id) {
    if (ids.size() > MOST_CHANGES) {
      ids.clear();
    }
    ids.put(term, id);
    return id;
  }

  /// One predicate's changes. Each index of them is brought up to date only when it is read.
  private final class Edges {
    final Term predicate;
    final long id;
    final List<Change> log = new ArrayList<>();
    final Side forward = new Side(Direction.FORWARD);
    final Side backward = new Side(Direction.BACKWARD);
    private final Map<Value, List<Term>> spellings = new HashMap<>();
    private int spelled;
    @Nullable Value lastValue;
    long[] lastObjects = {};

    Edges(Term predicate) {
      this.predicate = predicate;
      this.id = id(predicate);
    }

    Side side(Direction direction) {
      return direction == Direction.FORWARD ? forward : backward;
    }

    /// The objects that have been added and that count as a value, such as `1` and `1.0`.
    List<Term> spellings(Value value) {
      for (; spelled < log.size(); spelled++) {
        Change change = log.get(spelled);
        if (change.present() && change.object() instanceof Term.Literal object) {
          List<Term> known =
              spellings.computeIfAbsent(
                  Values.key(Mapping.propertyValue(predicate, object)), _ -> new ArrayList<>(1));
          if (!known.contains(object)) {
            known.add(object);
          }
        }
      }
      return spelled == 0 ? List.of() : spellings.getOrDefault(Values.key(value), List.of());
    }

    private final class Side {
      private final Direction direction;
      private final Map<Term, Toggles> bySource = new HashMap<>();
      private int indexed;
      private @Nullable Neighbours reader;

      Side(Direction direction) {
        this.direction = direction;
      }

      /// A list of the graph, which lasts until the next call.
      NeighbourList stored(long source) {
        if (reader == null) {
          reader = schema.graph().adjacency(id, direction, GraphScope.DEFAULT).neighboursOneByOne();
        }
        return NeighbourList.of(reader, source);
      }

      @Nullable Toggles toggles(Term source) {
        boolean isForward = direction == Direction.FORWARD;
        for (; indexed < log.size(); indexed++) {
          Change change = log.get(indexed);
          Toggles toggles =
              bySource.computeIfAbsent(
                  isForward ? change.subject() : change.object(), _ -> new Toggles());
          toggles.toggle(isForward ? change.object() : change.subject(), change.present());
        }
        return indexed == 0 ? null : bySource.get(source);
      }
    }
  }
}
