package dev.kindred.store.load;

import dev.kindred.store.graph.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;

/// Finds the kinds of IRIs and blank nodes. Every resource is first [counted][#count], then the
/// kinds are [chosen][#choose], and then each resource can be [looked up][#kindOf].
final class ResourceKinds {
  private final SetTrie signatures;

  /// The sets from 1 up to this one are of types, and the others of predicates.
  private final int typeSetEnd;

  /// For each set its number of resources, and later the index of its kind.
  private final Ints bySet;

  /// `typeGroup` is the group of `rdf:type`, or negative.
  ResourceKinds(EdgeTable table, int typeGroup, int termCount, Scratch scratch, Sorter sorter) {
    signatures = new SetTrie(scratch, termCount);
    if (typeGroup >= 0) {
      Edges types = table.edges(typeGroup);
      types.reverse();
      types.sort(sorter);
      for (long index = 0, size = types.size(); index < size; index++) {
        signatures.add(types.neighbour(index), types.source(index));
      }
      types.reverse();
    }
    typeSetEnd = signatures.nodeCount();
    signatures.endElement();
    for (int group = 0; group < table.groupCount(); group++) {
      addToUntyped(table.edges(group), table.predicate(group));
    }
    bySet = Ints.allocate(scratch, signatures.nodeCount());
  }

  private void addToUntyped(Edges edges, int predicate) {
    for (long index = 0, size = edges.size(); index < size; index++) {
      int subject = edges.source(index);
      if (!isOfTypes(signatures.setOf(subject))) {
        signatures.add(subject, predicate);
      }
    }
  }

  private boolean isOfTypes(int set) {
    return set > 0 && set < typeSetEnd;
  }

  void count(int resource) {
    int set = signatures.setOf(resource);
    bySet.set(set, bySet.get(set) + 1);
  }

  /// At most `maxKinds` kinds, in order. They come before all other kinds.
  List<KindDraft> choose(int maxKinds) {
    Map<KindDraft, Integer> sets = new LinkedHashMap<>();
    long generic = 0;
    for (int set = 0; set < signatures.nodeCount(); set++) {
      generic += bySet.get(set);
    }
    for (int set : commonestSets(maxKinds)) {
      Kind.Category category = isOfTypes(set) ? Kind.Category.TYPED : Kind.Category.UNTYPED;
      KindDraft kind = new KindDraft(category, "", signatures.elements(set));
      kind.size = bySet.get(set);
      generic -= kind.size;
      sets.put(kind, set);
    }
    List<KindDraft> kinds = inOrderOfSharing(sets.keySet());
    for (int set = 0; set < signatures.nodeCount(); set++) {
      bySet.set(set, kinds.size());
    }
    for (int index = 0; index < kinds.size(); index++) {
      bySet.set(Objects.requireNonNull(sets.get(kinds.get(index))), index);
    }
    if (generic > 0) {
      kinds.add(new KindDraft(Kind.Category.GENERIC, ""));
      kinds.getLast().size = (int) generic;
    }
    return kinds;
  }

  /// All the sets in use if they fit, and otherwise enough to leave room for the generic kind.
  private Collection<Integer> commonestSets(int maxKinds) {
    PriorityQueue<Integer> kept =
        new PriorityQueue<>(Comparator.comparingInt(set -> bySet.get(set)));
    boolean folds = false;
    for (int set = 0; set < signatures.nodeCount(); set++) {
      if (bySet.get(set) == 0) {
        continue;
      }
      if (kept.size() < maxKinds) {
        kept.add(set);
      } else {
        folds = true;
        if (bySet.get(set) > bySet.get(kept.element())) {
          kept.remove();
          kept.add(set);
        }
      }
    }
    if (folds) {
      kept.remove();
    }
    return kept;
  }

  /// Sorts by signature, commonest element first, so that a common type is one range of ids.
  private static List<KindDraft> inOrderOfSharing(Collection<KindDraft> kinds) {
    Map<Integer, Long> members = new HashMap<>();
    for (KindDraft kind : kinds) {
      for (int element : kind.signature) {
        members.merge(element, (long) kind.size, Long::sum);
      }
    }
    Map<KindDraft, long[]> keys = new HashMap<>();
    for (KindDraft kind : kinds) {
      keys.put(
          kind,
          Arrays.stream(kind.signature)
              .mapToLong(element -> element - (members.getOrDefault(element, 0L) << 31))
              .sorted()
              .toArray());
    }
    List<KindDraft> sorted = new ArrayList<>(kinds);
    sorted.sort(
        Comparator.<KindDraft, Kind.Category>comparing(kind -> kind.category)
            .thenComparing((left, right) -> Arrays.compare(keys.get(left), keys.get(right))));
    return sorted;
  }

  int kindOf(int resource) {
    return bySet.get(signatures.setOf(resource));
  }
}
