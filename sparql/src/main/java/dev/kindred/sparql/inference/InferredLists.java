package dev.kindred.sparql.inference;

import dev.kindred.algebra.Evaluation;
import dev.kindred.sparql.inference.ontology.Role;
import dev.kindred.store.graph.Direction;
import dev.kindred.typestats.IdRanges;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The lists of one predicate in one direction, as queries see them: with no literal for a subject.
/// Those that are long, or took long, are kept. Safe for many threads.
final class InferredLists {
  static final int LONG_LIST = 32;

  private final InferredState state;
  private final Entailment entailment;
  private final Relation relation;
  private final Direction direction;
  private final List<StoredRelation> storedLeaves = new ArrayList<>();
  private final List<Relation> otherLeaves = new ArrayList<>();
  private final List<StoredRelation> merged;
  private final boolean keepsShortLists;
  private final Memo.Table<IdRanges> sets;
  private final Memo.Table<long[][]> arrays;
  private final Memo.Table<RankedIds> starts;

  InferredLists(
      InferredState state,
      Entailment entailment,
      Relation relation,
      Direction direction,
      Evaluation limits) {
    this.state = state;
    this.entailment = entailment;
    this.relation = relation;
    this.direction = direction;
    for (Relation leaf : relation.leaves()) {
      if (leaf instanceof StoredRelation stored) {
        storedLeaves.add(stored);
      } else {
        otherLeaves.add(leaf);
      }
    }
    storedLeaves.sort(Comparator.comparingLong(leaf -> -leaf.edges().edgeCount()));
    List<Relation> parts =
        relation instanceof Relation.Union union ? union.parts() : List.of(relation);
    this.keepsShortLists = parts.stream().anyMatch(Relation.Closure.class::isInstance);
    boolean plain = otherLeaves.isEmpty() && !keepsShortLists && space() == Space.MERGED;
    this.merged =
        plain && storedLeaves.stream().noneMatch(leaf -> turnsLiterals(leaf, reading(limits)))
            ? storedLeaves
            : List.of();
    this.sets = state.memo.sets();
    this.arrays =
        state.memo.table(
            long[][].class, list -> (long) Long.BYTES * (list[0].length + list[1].length));
    this.starts = state.memo.table(RankedIds.class, ids -> 3L * Long.BYTES * ids.ids().count());
  }

  /// Whether a part reads edges backward that may end in a literal.
  private boolean turnsLiterals(StoredRelation part, Reading reading) {
    if (Role.direction(part.role()) == direction) {
      return false;
    }
    StoredRelation fromObjects = direction == Direction.FORWARD ? part : part.reverse();
    IdRanges literals = fromObjects.near().intersect(state.literals());
    // Only the recent terms are of mixed sorts.
    return !literals.isEmpty()
        && (literals.first() < state.kinds.firstRecent()
            || !fromObjects.sourcesAmong(literals, reading).isEmpty());
  }

  Space space() {
    return entailment.space();
  }

  Reading reading(Evaluation limits) {
    return entailment.reading(limits);
  }

  Relation relation() {
    return relation;
  }

  InferredState state() {
    return state;
  }

  /// The stored lists, the largest first, of which these are just the merge. None if they are more.
  List<StoredRelation> merged() {
    return merged;
  }

  /// Its stored parts. With [#otherSources] they have all its sources, and perhaps more.
  List<StoredRelation> storedLeaves() {
    return storedLeaves;
  }

  RankedIds otherSources(Reading reading) {
    return starts.get(
        direction,
        () ->
            RankedIds.of(
                IdRanges.unionOf(
                    otherLeaves.stream()
                        .map(leaf -> InferredLinks.starts(leaf, state, space(), reading))
                        .toList())));
  }

  /// Whether a stored predicate, read as it is written, leaves all of the ids `[from, to)`.
  boolean leavesAll(long from, long to) {
    return storedLeaves.stream()
        .anyMatch(
            leaf -> Role.direction(leaf.role()) == direction && leaf.edges().leavesAll(from, to));
  }

  /// The places of a vertex's neighbours.
  IdRanges places(long vertex, Reading reading) {
    if (vertex < 0
        || vertex >= state.dictionary.size()
        || (direction == Direction.FORWARD && state.literals().contains(vertex))) {
      return IdRanges.NONE;
    }
    IdRanges found = sets.get(vertex);
    if (found == null) {
      found = relation.image(space().of(vertex), reading);
      if (direction == Direction.BACKWARD && !found.isEmpty()) {
        IdRanges vertices = space().vertices(found);
        found = found.minus(space().of(vertices.minus(vertices.minus(state.literals()))));
      }
      if (found.size() >= LONG_LIST || (keepsShortLists && !found.isEmpty())) {
        sets.put(vertex, found);
      }
    }
    return found;
  }

  /// A vertex's neighbours and their graphs, if they have been written out.
  long @Nullable [][] written(long vertex) {
    return arrays.get(vertex);
  }

  void keep(long vertex, long[][] list) {
    arrays.put(vertex, list);
  }

  /// Writes out a vertex's [#places], and keeps them.
  long[][] write(long vertex, IdRanges places, Reading reading) {
    reading.limits().checkRoom(places.size() * Long.BYTES * (space() == Space.MERGED ? 1 : 2));
    long[] neighbours = places.toArray();
    long[] graphs = new long[space() == Space.MERGED ? 0 : neighbours.length];
    for (int index = 0; index < graphs.length; index++) {
      graphs[index] = space().graph(neighbours[index]);
      neighbours[index] = space().vertex(neighbours[index]);
    }
    long[][] list = {neighbours, graphs};
    keep(vertex, list);
    return list;
  }
}
