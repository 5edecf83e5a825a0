package dev.kindred.sparql.inference;

import dev.kindred.store.graph.Direction;
import dev.kindred.typestats.IdRanges;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/// `rdf:type` with all that follows: from each member of a class to that class, or the other way.
record Typing(Entailment entailment, boolean reversed) implements Relation {
  @Override
  public IdRanges image(IdRanges from, Reading reading) {
    IdRanges vertices = entailment.space().vertices(from);
    if (reversed) {
      IdRanges types = vertices.minus(vertices.minus(entailment.classes(reading)));
      return overClasses(types, reading, members -> members.image(from, reading));
    }
    if (vertices.size() == 1 && reading.isSettled() && entailment.assertsByStoredEdges()) {
      IdRanges types = typesOf(vertices.first(), reading);
      return entailment.space().alongside(types, from);
    }
    return overClasses(entailment.classes(reading), reading, type -> type.image(from, reading));
  }

  @Override
  public IdRanges sources(IdRanges known, Reading reading) {
    return overClasses(entailment.classes(reading), reading, type -> type.sources(known, reading));
  }

  @Override
  public Relation reverse() {
    return new Typing(entailment, !reversed);
  }

  private IdRanges overClasses(IdRanges types, Reading reading, Function<Relation, IdRanges> part) {
    GrowingSet all = new GrowingSet();
    for (long type : types.toArray()) {
      reading.limits().checkCancelled();
      IdRanges _ =
          all.add(
              part.apply(new Valued(entailment.space(), type, type, reversed)), reading.limits());
    }
    return all.all();
  }

  /// Starts from the vertex's own edges, so that it asks for the members of few classes.
  private IdRanges typesOf(long vertex, Reading reading) {
    Space space = entailment.space();
    Rules rules = entailment.rules();
    IdRanges asserted = entailment.asserted().image(space.of(vertex), reading);
    IdRanges sure = space == Space.MERGED ? rules.implied(asserted) : IdRanges.NONE;
    List<IdRanges> more = new ArrayList<>();
    for (Direction direction : Direction.values()) {
      for (long predicate : entailment.stored().predicatesOf(vertex, direction)) {
        long role = Rules.role(predicate, direction);
        Rules.Consequences follows = rules.consequences(role);
        IdRanges places = null;
        for (long type : follows.domains()) {
          if (!sure.contains(type)) {
            places =
                places != null
                    ? places
                    : entailment
                        .stored(role)
                        .sourcesAmong(IdRanges.of(vertex, vertex + 1), reading);
            more.add(space.moveTo(places, type));
          }
        }
        test(vertex, follows.possible(), sure, more, reading);
      }
    }
    test(vertex, rules.possibleWithoutEdges(), sure, more, reading);
    if (space == Space.MERGED) {
      return more.isEmpty() ? sure : rules.implied(IdRanges.unionOf(more).union(asserted));
    }
    return impliedInEachGraph(IdRanges.unionOf(more).union(asserted), reading);
  }

  private void test(
      long vertex, long[] types, IdRanges sure, List<IdRanges> found, Reading reading) {
    Space space = entailment.space();
    for (long type : types) {
      IdRanges places =
          sure.contains(type) ? IdRanges.NONE : space.at(reading.members(type), vertex);
      if (!places.isEmpty()) {
        found.add(space.moveTo(places, type));
      }
    }
  }

  private IdRanges impliedInEachGraph(IdRanges types, Reading reading) {
    Space space = entailment.space();
    Map<Long, IdRanges.Builder> byGraph = new HashMap<>();
    for (long place : types.toArray()) {
      byGraph
          .computeIfAbsent(space.graph(place), _ -> new IdRanges.Builder())
          .add(space.vertex(place), space.vertex(place) + 1);
    }
    IdCollector all = new IdCollector(Long.MAX_VALUE, reading.limits());
    byGraph.forEach(
        (graph, some) -> {
          for (long type : entailment.rules().implied(some.build()).toArray()) {
            all.add(space.place(type, graph), space.place(type, graph) + 1);
          }
        });
    return all.build();
  }
}
