package dev.kindred.sparql.inference;

import dev.kindred.sparql.inference.ontology.Role;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.typestats.IdRanges;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/// Works out which kinds a [Relation] may link, from the statistics of its stored parts. No kind or
/// pair that has an edge is left out, so proofs hold. The counts are rough.
final class InferredLinks {
  private static final int MOST_PAIRS = 4096;

  /// About how many classes something is in.
  private static final int TYPES_PER_VERTEX = 3;

  private final InferredState state;
  private final Reading reading;

  /// The counts so far. Each end has vertices and edges by kind, and pairs are by subject kind and
  /// then object kind.
  private static final class Tally {
    final TreeMap<Integer, long[]> subjects = new TreeMap<>();
    final TreeMap<Integer, long[]> objects = new TreeMap<>();
    final TreeMap<Integer, TreeMap<Integer, Long>> pairs = new TreeMap<>();
    boolean listsPairs = true;

    void addPair(int subject, int object, long edges) {
      pairs.computeIfAbsent(subject, _ -> new TreeMap<>()).merge(object, edges, Long::sum);
    }
  }

  /// @param reading one of a merge of graphs
  InferredLinks(InferredState state, Reading reading) {
    this.state = state;
    this.reading = reading;
  }

  /// Vertices among which lie the sources of a relation that is not stored.
  static IdRanges starts(Relation leaf, InferredState state, Space space, Reading reading) {
    if (leaf instanceof Typing(Entailment entailment, boolean reversed)) {
      return reversed ? entailment.classes(reading) : IdRanges.of(0, state.dictionary.size());
    }
    return space.vertices(leaf.sources(IdRanges.NONE, reading));
  }

  KindLinks of(Relation relation) {
    Tally tally = new Tally();
    add(relation, tally);
    tally.subjects.keySet().removeIf(this::isLiteral);
    tally.pairs.keySet().removeIf(this::isLiteral);
    return new KindLinks(
        formation(tally.subjects),
        formation(tally.objects),
        tally.listsPairs ? derivation(tally.pairs) : null);
  }

  private boolean isLiteral(int kind) {
    Kind.Category category = state.kinds.get(kind).category();
    return !category.isResource() && category != Kind.Category.RECENT;
  }

  private void add(Relation relation, Tally tally) {
    switch (relation) {
      case Relation.Union union -> union.parts().forEach(part -> add(part, tally));
      case Relation.Closure closure -> addClosure(closure.step(), tally);
      case StoredRelation stored -> addStored(stored.role(), tally);
      case Typing _, Relation.Valued _, Relation.Loops _, Relation.Listed _ -> {
        IdRanges near = starts(relation, state, Space.MERGED, reading);
        IdRanges far = starts(relation.reverse(), state, Space.MERGED, reading);
        long edges = Math.max(near.size(), far.size());
        edges *= relation instanceof Typing ? TYPES_PER_VERTEX : 1;
        spread(near, edges, tally.subjects);
        spread(far, edges, tally.objects);
        tally.listsPairs = false;
      }
    }
  }

  private void addStored(long role, Tally tally) {
    KindLinks links = state.stored.links(Role.property(role));
    addEnd(links.sources(Role.direction(role)), tally.subjects);
    addEnd(links.sources(Role.direction(role).reverse()), tally.objects);
    KindLinks.Derivation pairs = links.pairs();
    if (pairs == null) {
      tally.listsPairs = false;
      return;
    }
    int[] near = Role.isInverse(role) ? pairs.objectKinds() : pairs.subjectKinds();
    int[] far = Role.isInverse(role) ? pairs.subjectKinds() : pairs.objectKinds();
    for (int pair = 0; pair < near.length; pair++) {
      tally.addPair(near[pair], far[pair], pairs.edges()[pair]);
    }
  }

  /// Adds a step, and a pair for each chain of its pairs, with an edge for each vertex at its
  /// start.
  private void addClosure(Relation step, Tally tally) {
    add(step, tally);
    Tally steps = new Tally();
    add(step, steps);
    int added = 0;
    for (Map.Entry<Integer, TreeMap<Integer, Long>> first : steps.pairs.entrySet()) {
      if (!tally.listsPairs) {
        return;
      }
      long edges = Objects.requireNonNull(steps.subjects.get(first.getKey()))[0];
      Set<Integer> reached = new HashSet<>();
      Deque<Integer> waiting = new ArrayDeque<>(first.getValue().keySet());
      while (!waiting.isEmpty()) {
        for (int kind : steps.pairs.getOrDefault(waiting.remove(), new TreeMap<>()).keySet()) {
          if (reached.add(kind)) {
            waiting.add(kind);
            tally.addPair(first.getKey(), kind, edges);
            count(tally.subjects, first.getKey(), 0, edges);
            count(tally.objects, kind, 0, edges);
          }
        }
      }
      added += reached.size();
      tally.listsPairs = added <= MOST_PAIRS;
    }
  }

  private static void addEnd(KindLinks.Formation end, Map<Integer, long[]> counts) {
    for (int place = 0; place < end.kinds().length; place++) {
      count(counts, end.kinds()[place], end.vertices()[place], end.edges()[place]);
    }
  }

  private void spread(IdRanges vertices, long edges, Map<Integer, long[]> counts) {
    if (vertices.isEmpty()) {
      return;
    }
    Kinds kinds = state.kinds;
    double degree = (double) edges / vertices.size();
    int last = kinds.indexOf(vertices.end() - 1);
    for (int kind = kinds.indexOf(vertices.first()); kind <= last; kind++) {
      long size = vertices.sizeWithin(kinds.first(kind), kinds.end(kind));
      if (size > 0) {
        count(counts, kind, size, (long) (degree * size));
      }
    }
  }

  private static void count(Map<Integer, long[]> counts, int kind, long vertices, long edges) {
    long[] both = counts.computeIfAbsent(kind, _ -> new long[2]);
    both[0] += vertices;
    both[1] += edges;
  }

  private KindLinks.Formation formation(SortedMap<Integer, long[]> counts) {
    KindLinks.Formation end =
        new KindLinks.Formation(
            new int[counts.size()], new long[counts.size()], new long[counts.size()]);
    int place = 0;
    for (Map.Entry<Integer, long[]> kind : counts.entrySet()) {
      end.kinds()[place] = kind.getKey();
      end.vertices()[place] = Math.min(kind.getValue()[0], state.kinds.size(kind.getKey()));
      end.edges()[place++] = kind.getValue()[1];
    }
    return end;
  }

  private static KindLinks.Derivation derivation(
      SortedMap<Integer, ? extends SortedMap<Integer, Long>> pairs) {
    int size = 0;
    for (Map<Integer, Long> objects : pairs.values()) {
      size += objects.size();
    }
    KindLinks.Derivation all =
        new KindLinks.Derivation(new int[size], new int[size], new long[size]);
    int place = 0;
    for (Map.Entry<Integer, ? extends Map<Integer, Long>> subject : pairs.entrySet()) {
      for (Map.Entry<Integer, Long> object : subject.getValue().entrySet()) {
        all.subjectKinds()[place] = subject.getKey();
        all.objectKinds()[place] = object.getKey();
        all.edges()[place++] = object.getValue();
      }
    }
    return all;
  }
}
