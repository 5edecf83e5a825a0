package dev.kindred.gremlin.translate.read;

import java.util.List;
import java.util.SequencedMap;

/// What a traverser holds, or a label names, as the slots of a row.
public sealed interface Held {
  /// The slots that tell it from others of its kind.
  default List<Slot> slots() {
    return switch (this) {
      case Slot slot -> List.of(slot);
      case Arc arc -> List.of(arc.out(), arc.type(), arc.in(), arc.holder());
      case Entries entries ->
          entries.values().values().stream().flatMap(each -> each.slots().stream()).toList();
    };
  }

  default boolean is(Kind kind) {
    return this instanceof Slot slot && slot.kind() == kind;
  }

  default boolean isElement() {
    return this instanceof Arc || is(Kind.VERTEX);
  }

  /// A vertex or a value. Slots are numbered in the order in which they are made.
  record Slot(int number, Kind kind) implements Held {}

  /// An edge: its triple, and what tells it from parallel ones.
  record Arc(Slot out, Slot type, Slot in, Slot holder) implements Held {}

  /// The map that `select` or `match` gives.
  record Entries(SequencedMap<String, Held> values) implements Held {}

  enum Kind {
    VERTEX,
    /// A property's value, a label or a count.
    VALUE,
    /// A sum, a mean or an extreme, which the run keeps aside, since it may be of any class.
    REDUCED,
    /// A property, as its value. It can be counted, and cannot leave the plan.
    PROPERTY,
    /// An edge's type or holder.
    PART
  }
}
