package dev.kindred.store.delta;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Annex;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Metadata;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// A generation and one version of its delta. A predicate without changes is read as it is stored.
///
/// Vertices keep their ids, and so their kinds, whatever happens to their types, and new terms
/// share one last kind. That is sound because the optimizer asks a kind only what its members link
/// to, and counts a type's members on the graph as it is.
public final class DeltaGraph implements Graph {
  private final Graph stored;
  private final StoredFooting footing;
  private final @Nullable Annex annex;
  private final AtomicLong versions;
  private final long version;
  private final long numbering;
  private final Additions additions;
  private final Dictionary dictionary;
  private final Kinds kinds;
  private final Map<Long, PredicateChanges> changes;
  private final long[] predicates;
  private final ListChanges graphSubjects;

  /// For each changed graph, its id and the triples that it has gained.
  private final Keys graphGains;

  private final long quadCount;
  private final long toggledCount;
  private final Metadata metadata;
  private final Map<Long, KindLinks> links = new ConcurrentHashMap<>();

  /// A generation without changes. It and its successors take their versions from `versions`.
  ///
  /// @param annex a place for what is derived from the generation, if it has one
  public DeltaGraph(Graph stored, @Nullable Annex annex, AtomicLong versions) {
    this.annex = annex;
    this.stored = stored;
    this.footing = new StoredFooting(stored);
    this.versions = versions;
    this.version = versions.incrementAndGet();
    this.numbering = version;
    this.additions = new Additions(stored);
    this.dictionary = stored.dictionary();
    this.kinds = stored.kinds();
    this.changes = Map.of();
    this.predicates = stored.predicates();
    this.graphSubjects = ListChanges.NONE;
    this.graphGains = Keys.EMPTY;
    this.quadCount = stored.quadCount();
    this.toggledCount = 0;
    this.metadata = Metadata.NONE;
  }

  private DeltaGraph(
      DeltaGraph before, Collection<IdQuad> toggled, Footing facts, Metadata metadata) {
    this.metadata = metadata;
    this.stored = before.stored;
    this.footing = before.footing;
    this.annex = before.annex;
    this.versions = before.versions;
    this.version = versions.incrementAndGet();
    this.numbering = before.numbering;
    this.additions = before.additions;
    this.dictionary = additions.dictionary();
    this.kinds =
        dictionary.size() == before.dictionary.size()
            ? before.kinds
            : withRecentKind(stored, dictionary.size());
    this.changes = new HashMap<>(before.changes);
    Map<Long, Long> gains = new HashMap<>();
    Set<List<Long>> subjects = new HashSet<>();
    toggled.stream()
        .collect(Collectors.groupingBy(IdQuad::predicate))
        .forEach(
            (predicate, quads) ->
                changes.put(predicate, toggle(before, predicate, quads, facts, gains, subjects)));
    this.predicates =
        changes.size() == before.changes.size()
            ? before.predicates
            : LongStream.concat(
                    Arrays.stream(before.predicates),
                    changes.keySet().stream().mapToLong(Long::longValue))
                .sorted()
                .distinct()
                .toArray();
    this.graphSubjects =
        subjects.isEmpty()
            ? before.graphSubjects
            : before.graphSubjects.toggle(
                subjects.stream()
                    .map(pair -> new long[] {pair.getFirst(), pair.getLast(), Dictionary.NONE})
                    .toList(),
                graph -> stored.tripleCount(graph) > 0);
    this.graphGains = withGains(before.graphGains, gains);
    this.quadCount = before.quadCount + gains.values().stream().mapToLong(Long::longValue).sum();
    this.toggledCount =
        changes.values().stream().mapToLong(each -> each.forward().edges.size()).sum();
  }

  /// The next version, in which each of some distinct quads is absent if it was present, and the
  /// reverse. Only the store's one writer may call this, or [#intern].
  public DeltaGraph toggle(Collection<IdQuad> quads) {
    return quads.isEmpty() ? this : toggle(quads, footing);
  }

  /// The same, without reading the generation. It has every term interned so far, even if there are
  /// no quads, so that copies of a delta agree in their terms however they group the changes.
  public DeltaGraph toggle(Collection<IdQuad> quads, Footing facts) {
    return new DeltaGraph(this, quads, facts, metadata);
  }

  /// The next version, with other metadata. Only the store's one writer may call this.
  public DeltaGraph withMetadata(Metadata changed) {
    return changed.entries().equals(metadata.entries())
        ? this
        : new DeltaGraph(this, List.of(), footing, changed);
  }

  /// A quad's ids in the versions after this one.
  public IdQuad intern(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    return new IdQuad(
        additions.intern(subject),
        additions.intern(predicate),
        additions.intern(object),
        graph == null ? Dictionary.NONE : additions.intern(graph));
  }

  /// The id, in the versions after this one, of a term that the generation is known to lack.
  public long internRecent(TermBuffer term) {
    return additions.internRecent(term);
  }

  /// As [#intern], but nothing if one of the terms has no id yet.
  public Optional<IdQuad> findInterned(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    IdQuad quad =
        new IdQuad(
            additions.find(subject),
            additions.find(predicate),
            additions.find(object),
            graph == null ? Dictionary.NONE : additions.find(graph));
    boolean known =
        (quad.subject() | quad.predicate() | quad.object()) >= 0
            && (graph == null || quad.graph() >= 0);
    return known ? Optional.of(quad) : Optional.empty();
  }

  public boolean contains(IdQuad quad) {
    return contains(quad, footing);
  }

  private boolean contains(IdQuad quad, Footing facts) {
    if (Math.max(quad.subject(), quad.object()) >= dictionary.size()) {
      return false;
    }
    PredicateChanges changed = changes.get(quad.predicate());
    boolean toggled =
        changed != null
            && changed.forward().edges.contains(quad.subject(), quad.object(), quad.graph());
    return toggled != facts.has(quad);
  }

  /// Where a quad lies in its predicate's stored forward lists, or -1.
  public long storedPosition(IdQuad quad) {
    return footing.position(quad);
  }

  /// The generation's own graph.
  public Graph stored() {
    return stored;
  }

  public @Nullable Annex annex() {
    return annex;
  }

  /// The objects, ascending, that a predicate has or has had here and has not in the generation.
  public long[] newObjects(long predicate) {
    PredicateChanges changed = changes.get(predicate);
    Keys objects = changed == null ? Keys.EMPTY : changed.backward().newSources;
    long[] keys = objects.slice(0, objects.size());
    long[] ids = new long[keys.length / Keys.WIDTH];
    Arrays.setAll(ids, place -> keys[place * Keys.WIDTH]);
    return ids;
  }

  /// How many quads differ from the generation's.
  public long toggledCount() {
    return toggledCount;
  }

  /// Whether any write since the generation has touched a predicate's edges.
  public boolean hasChanged(long predicate) {
    return changes.containsKey(predicate);
  }

  /// About how many quads' worth of memory the delta takes, with terms that are no longer used.
  public long weight() {
    return toggledCount + additions.termCount() + additions.termBytes() / 256;
  }

  /// Visits the quads that differ from the generation's.
  public void forEachToggled(Consumer<IdQuad> visitor) {
    changes.forEach(
        (predicate, changed) ->
            visitDifference(predicate, changed.forward().edges, Keys.EMPTY, visitor));
  }

  /// Whether this is a version of the same delta as another, so that their ids agree.
  public boolean sharesIdsWith(DeltaGraph other) {
    return additions.equals(other.additions);
  }

  /// Visits the quads that differ from those of an earlier version of this delta.
  public void forEachToggledSince(DeltaGraph older, Consumer<IdQuad> visitor) {
    changes.forEach(
        (predicate, changed) -> {
          PredicateChanges before = older.changes.get(predicate);
          visitDifference(
              predicate,
              changed.forward().edges,
              before == null ? Keys.EMPTY : before.forward().edges,
              visitor);
        });
  }

  private static void visitDifference(
      long predicate, Keys some, Keys others, Consumer<IdQuad> visitor) {
    long[] left = some.slice(0, some.size());
    long[] right = others.slice(0, others.size());
    int leftKey = 0;
    int rightKey = 0;
    while (leftKey < left.length || rightKey < right.length) {
      int order =
          leftKey == left.length
              ? 1
              : rightKey == right.length
                  ? -1
                  : Arrays.compare(
                      left, leftKey, leftKey + Keys.WIDTH, right, rightKey, rightKey + Keys.WIDTH);
      if (order != 0) {
        long[] keys = order < 0 ? left : right;
        int key = order < 0 ? leftKey : rightKey;
        visitor.accept(new IdQuad(keys[key], predicate, keys[key + 1], keys[key + 2]));
      }
      leftKey += order <= 0 ? Keys.WIDTH : 0;
      rightKey += order >= 0 ? Keys.WIDTH : 0;
    }
  }

  private PredicateChanges toggle(
      DeltaGraph before,
      long predicate,
      List<IdQuad> quads,
      Footing facts,
      Map<Long, Long> gains,
      Set<List<Long>> subjects) {
    PredicateChanges old =
        Objects.requireNonNullElseGet(before.changes.get(predicate), PredicateChanges::none);
    TreeMap<Long, Long> pairs = new TreeMap<>(old.addedPairs());
    long net = old.net();
    List<long[]> forward = new ArrayList<>(quads.size());
    List<long[]> backward = new ArrayList<>(quads.size());
    boolean named = old.named();
    for (IdQuad quad : quads) {
      forward.add(new long[] {quad.subject(), quad.object(), quad.graph()});
      backward.add(new long[] {quad.object(), quad.subject(), quad.graph()});
      named |= quad.graph() != Dictionary.NONE;
      long gain = before.contains(quad, facts) ? -1 : 1;
      net += gain;
      gains.merge(quad.graph(), gain, Long::sum);
      long pair =
          PredicateChanges.pair(kinds.indexOf(quad.subject()), kinds.indexOf(quad.object()));
      if (gain < 0) {
        pairs.computeIfPresent(pair, (_, count) -> Math.max(1, count - 1));
        continue;
      }
      pairs.merge(pair, 1L, Long::sum);
      additions.addPredicate(quad.subject(), Direction.FORWARD, predicate);
      additions.addPredicate(quad.object(), Direction.BACKWARD, predicate);
      if (quad.graph() != Dictionary.NONE
          && !before.graphSubjects.edges.contains(quad.graph(), quad.subject(), Dictionary.NONE)
          && !facts.hasSubject(quad.graph(), quad.subject())) {
        subjects.add(List.of(quad.graph(), quad.subject()));
      }
    }
    return new PredicateChanges(
        old.forward().toggle(forward, facts.sources(predicate, Direction.FORWARD)),
        old.backward().toggle(backward, facts.sources(predicate, Direction.BACKWARD)),
        net,
        named,
        pairs,
        version);
  }

  private static Keys withGains(Keys totals, Map<Long, Long> gains) {
    List<long[]> toggled = new ArrayList<>();
    gains.forEach(
        (graph, gain) -> {
          long[] old = totals.startingWith(graph);
          if (gain != 0) {
            toggled.add(new long[] {graph, gain + (old.length == 0 ? 0 : old[1]), 0});
            toggled.addAll(old.length == 0 ? List.of() : List.of(old));
          }
        });
    return totals.toggle(toggled);
  }

  private static Kinds withRecentKind(Graph stored, long end) {
    List<Kind> all = new ArrayList<>(stored.kinds().list());
    all.add(new Kind(stored.dictionary().size(), end, Kind.Category.RECENT, new long[0], ""));
    return new Kinds(all);
  }

  @Override
  public long version() {
    return version;
  }

  @Override
  public long numbering() {
    return numbering;
  }

  @Override
  public long versionOf(long predicate) {
    PredicateChanges changed = changes.get(predicate);
    return changed == null ? numbering : changed.version();
  }

  @Override
  public boolean isPartitioned() {
    return stored.isPartitioned();
  }

  @Override
  public int nodeCount() {
    return stored.nodeCount();
  }

  @Override
  public Dictionary dictionary() {
    return dictionary;
  }

  @Override
  public Kinds kinds() {
    return kinds;
  }

  @Override
  public long quadCount() {
    return quadCount;
  }

  @Override
  public Metadata metadata() {
    return metadata;
  }

  @Override
  public long[] predicates() {
    return predicates;
  }

  @Override
  public long[] predicatesOf(long vertex, Direction direction) {
    return changes.isEmpty()
        ? stored.predicatesOf(vertex, direction)
        : additions.predicatesOf(vertex, direction);
  }

  @Override
  @SuppressWarnings(
      "ReferenceEquality") // A scope that hides nothing gets the stored lists themselves.
  public Adjacency adjacency(long predicate, Direction direction, GraphScope scope) {
    Adjacency unchanged = stored.adjacency(predicate, direction, scope);
    PredicateChanges changed = changes.isEmpty() ? null : changes.get(predicate);
    if (changed == null
        || changed.forward().edges.size() == 0
        || !(changed.named() || scope.defaultGraph())) {
      return unchanged;
    }
    Adjacency all = stored.adjacency(predicate, direction, GraphScope.EACH);
    // Partitions make an adjacency for each call, and send less if it leaves the graphs out.
    boolean plain =
        isPartitioned() && unchanged.isExact() && unchanged.edgeCount() == all.edgeCount();
    boolean counted =
        scope.named() == null
            ? scope.defaultGraph() && !scope.merged()
            : scope.named().length == 0 && !changed.named();
    return new ChangedAdjacency(
        plain ? unchanged : all,
        plain || all == unchanged || scope.showsSameAs(GraphScope.EACH),
        isPartitioned(),
        direction == Direction.FORWARD ? changed.forward() : changed.backward(),
        scope,
        counted && unchanged.isExact(),
        Math.max(0, unchanged.edgeCount() + changed.net()));
  }

  @Override
  public KindLinks links(long predicate) {
    PredicateChanges changed = changes.isEmpty() ? null : changes.get(predicate);
    return changed == null
        ? stored.links(predicate)
        : links.computeIfAbsent(predicate, _ -> changed.links(stored.links(predicate), kinds));
  }

  @Override
  public Adjacency graphSubjects() {
    Adjacency unchanged = stored.graphSubjects();
    if (graphGains.rank(0) == graphGains.size() && graphSubjects.edges.size() == 0) {
      return unchanged;
    }
    return new NamedGraphs(
        new ChangedAdjacency(
            unchanged,
            true,
            isPartitioned(),
            graphSubjects,
            GraphScope.EACH,
            false,
            unchanged.edgeCount() + graphSubjects.edges.size()),
        this::tripleCount);
  }

  @Override
  public long tripleCount(long graph) {
    long[] gain = graphGains.startingWith(graph);
    return stored.tripleCount(graph) + (gain.length == 0 ? 0 : gain[1]);
  }
}
