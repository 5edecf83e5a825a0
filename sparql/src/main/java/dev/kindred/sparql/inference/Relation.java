package dev.kindred.sparql.inference;

import dev.kindred.typestats.IdRanges;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.Function;

/// Edges between the places of a [Space], which are followed from a whole set at a time. Safe for
/// many threads.
sealed interface Relation
    permits StoredRelation,
        Typing,
        Relation.Union,
        Relation.Closure,
        Relation.Valued,
        Relation.Loops,
        Relation.Listed {
  /// Where the edges from some places lead.
  IdRanges image(IdRanges from, Reading reading);

  /// The same, though it need not find the places that are `known`.
  default IdRanges imageBeyond(IdRanges from, IdRanges known, Reading reading) {
    return image(from, reading);
  }

  /// The places that edges leave. It need not look at those that are `known`.
  IdRanges sources(IdRanges known, Reading reading);

  Relation reverse();

  /// What it is made of, under any unions and closures. Together they have its sources.
  default List<Relation> leaves() {
    return List.of(this);
  }

  record Union(List<Relation> parts) implements Relation {
    static Relation of(List<Relation> parts) {
      return parts.size() == 1 ? parts.getFirst() : new Union(List.copyOf(parts));
    }

    @Override
    public IdRanges image(IdRanges from, Reading reading) {
      List<IdRanges> images = new ArrayList<>(parts.size());
      for (Relation part : parts) {
        IdRanges image = part.image(from, reading);
        if (!image.isEmpty()) {
          images.add(image);
        }
      }
      return IdRanges.unionOf(images);
    }

    @Override
    public IdRanges imageBeyond(IdRanges from, IdRanges known, Reading reading) {
      return IdRanges.unionOf(
          parts.stream().map(part -> part.imageBeyond(from, known, reading)).toList());
    }

    @Override
    public IdRanges sources(IdRanges known, Reading reading) {
      return IdRanges.unionOf(parts.stream().map(part -> part.sources(known, reading)).toList());
    }

    @Override
    public Relation reverse() {
      return new Union(parts.stream().map(Relation::reverse).toList());
    }

    @Override
    public List<Relation> leaves() {
      return parts.stream().flatMap(part -> part.leaves().stream()).toList();
    }
  }

  /// One or more steps.
  record Closure(Relation step) implements Relation {
    @Override
    public IdRanges image(IdRanges from, Reading reading) {
      GrowingSet reached = new GrowingSet();
      for (IdRanges last = from; !last.isEmpty(); ) {
        last = reached.add(step.image(last, reading), reading.limits());
      }
      return reached.all();
    }

    @Override
    public IdRanges sources(IdRanges known, Reading reading) {
      return step.sources(known, reading);
    }

    @Override
    public Relation reverse() {
      return new Closure(step.reverse());
    }

    @Override
    public List<Relation> leaves() {
      return step.leaves();
    }
  }

  /// From each member of a class to one value, or the other way.
  record Valued(Space space, long type, long value, boolean reversed) implements Relation {
    @Override
    public IdRanges image(IdRanges from, Reading reading) {
      if (!reversed) {
        return space.moveTo(from.minus(from.minus(reading.members(type))), value);
      }
      IdRanges values = space.at(from, value);
      return values.isEmpty() ? values : space.alongside(reading.members(type), values);
    }

    @Override
    public IdRanges sources(IdRanges known, Reading reading) {
      return reversed ? space.moveTo(reading.members(type), value) : reading.members(type);
    }

    @Override
    public Relation reverse() {
      return new Valued(space, type, value, !reversed);
    }
  }

  /// From each of some places to itself.
  record Loops(Function<Reading, IdRanges> places) implements Relation {
    @Override
    public IdRanges image(IdRanges from, Reading reading) {
      return from.minus(from.minus(places.apply(reading)));
    }

    @Override
    public IdRanges sources(IdRanges known, Reading reading) {
      return places.apply(reading);
    }

    @Override
    public Relation reverse() {
      return this;
    }
  }

  /// Edges on the heap, by the place that they leave.
  record Listed(NavigableMap<Long, IdRanges> forward, NavigableMap<Long, IdRanges> backward)
      implements Relation {
    @Override
    public IdRanges image(IdRanges from, Reading reading) {
      List<IdRanges> lists = new ArrayList<>();
      for (int range = 0; range < from.count(); range++) {
        lists.addAll(forward.subMap(from.from(range), from.to(range)).values());
      }
      return IdRanges.unionOf(lists);
    }

    @Override
    public IdRanges sources(IdRanges known, Reading reading) {
      return IdRanges.points(forward.keySet().stream().mapToLong(Long::longValue).toArray());
    }

    @Override
    public Relation reverse() {
      return new Listed(backward, forward);
    }
  }
}
