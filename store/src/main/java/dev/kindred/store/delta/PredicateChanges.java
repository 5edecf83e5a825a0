package dev.kindred.store.delta;

import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import java.util.Map;
import java.util.TreeMap;

/// What has changed of one predicate.
///
/// @param net the edges gained, less those lost
/// @param named whether any change was in a named graph
/// @param addedPairs the edges added between each pair of kinds, by subject kind in the high half
/// @param version the version of the graph that made the last change
record PredicateChanges(
    ListChanges forward,
    ListChanges backward,
    long net,
    boolean named,
    TreeMap<Long, Long> addedPairs,
    long version) {
  static PredicateChanges none() {
    return new PredicateChanges(ListChanges.NONE, ListChanges.NONE, 0, false, new TreeMap<>(), 0);
  }

  /// The stored links and the added ones. A deleted edge's stay, which can only weaken a proof.
  KindLinks links(KindLinks stored, Kinds kinds) {
    KindLinks.Derivation pairs = stored.pairs();
    if (pairs != null) {
      Map<Long, Long> all = new TreeMap<>(addedPairs);
      for (int pair = 0; pair < pairs.edges().length; pair++) {
        all.merge(
            pair(pairs.subjectKinds()[pair], pairs.objectKinds()[pair]),
            pairs.edges()[pair],
            Long::sum);
      }
      pairs =
          new KindLinks.Derivation(
              all.keySet().stream().mapToInt(pair -> (int) (pair >>> Integer.SIZE)).toArray(),
              all.keySet().stream().mapToInt(Long::intValue).toArray(),
              all.values().stream().mapToLong(Long::longValue).toArray());
    }
    return new KindLinks(
        formation(stored.subjects(), forward.newSources, Integer.SIZE, kinds),
        formation(stored.objects(), backward.newSources, 0, kinds),
        pairs);
  }

  static long pair(int subjectKind, int objectKind) {
    return (long) subjectKind << Integer.SIZE | objectKind;
  }

  private KindLinks.Formation formation(
      KindLinks.Formation stored, Keys newSources, int shift, Kinds kinds) {
    Map<Integer, long[]> all = new TreeMap<>();
    for (int place = 0; place < stored.kinds().length; place++) {
      all.put(stored.kinds()[place], new long[] {stored.vertices()[place], stored.edges()[place]});
    }
    addedPairs.forEach(
        (pair, edges) -> {
          all.computeIfAbsent((int) (pair >>> shift), _ -> new long[2])[1] += edges;
        });
    all.forEach(
        (kind, counts) ->
            counts[0] += newSources.rank(kinds.end(kind)) - newSources.rank(kinds.first(kind)));
    return new KindLinks.Formation(
        all.keySet().stream().mapToInt(Integer::intValue).toArray(),
        all.values().stream().mapToLong(counts -> counts[0]).toArray(),
        all.values().stream().mapToLong(counts -> counts[1]).toArray());
  }
}
