package dev.kindred.gremlin.translate.read;

import dev.kindred.gremlin.translate.read.Held.Arc;
import dev.kindred.gremlin.translate.read.Held.Kind;
import dev.kindred.gremlin.translate.read.Held.Slot;
import dev.kindred.gremlin.translate.read.Reading.Visit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// The clauses of the steps that have been read, and what is known of a traverser after them.
final class Walk {
  /// Longer patterns take longer to plan than TinkerPop takes to bulk its way through them.
  private static final int MAX_SLOTS = 256;

  /// How the order of the rows relates to that in which TinkerPop would give the traversers.
  enum Sequence {
    /// Nothing says what either is.
    FREE,
    /// They are the same.
    SORTED,
    /// TinkerPop's is known only among the traversers of each start, and the starts have none.
    LOOSE,
    /// TinkerPop's is known and the rows do not have it, so a later clause must make it irrelevant.
    OWED
  }

  /// What the walks of one reading share.
  static final class Common {
    final Map<Slot, String> names = new HashMap<>();
    final Set<Held> used = new HashSet<>();
    final Set<String> sideEffects;
    final Predicate<String> mayHoldMaps;

    /// The keys whose values a slot may hold.
    final Map<Held, List<String>> keys = new HashMap<>();

    boolean hasMatch;

    /// Whether a step reads more of a traverser than the object that it is at.
    boolean looksBack;

    private int slots;

    Common(Set<String> sideEffects, Predicate<String> mayHoldMaps) {
      this.mayHoldMaps = mayHoldMaps;
      this.sideEffects = sideEffects;
    }
  }

  final Common common;
  final List<Clause> block = new ArrayList<>();
  final List<Visit> visits = new ArrayList<>();

  /// The last value of each label, and the labels whose last value the rows do not have.
  final Map<String, Held> labels = new HashMap<>();

  final Set<String> lost = new HashSet<>();

  /// Whether the visits are all that has happened since the first step that was read.
  boolean hasVisits = true;

  /// Whether nothing happened before that step.
  boolean isFromStart;

  /// Whether the starts were asked for by a value or an id, so that there may be just one.
  boolean isAnchored;

  Sequence sequence = Sequence.FREE;
  Reading.@Nullable Grouping grouping;

  /// Null where the rows do not have it.
  @Nullable Held current;

  /// The other end of the edge that the traverser has just come to from a vertex.
  @Nullable Slot beyond;

  Walk(Common common) {
    this.common = common;
  }

  Walk copy() {
    Walk copy = nested();
    copy.block.addAll(block);
    copy.sequence = sequence;
    copy.grouping = grouping;
    return copy;
  }

  /// The walk of a child traversal, which starts from this one's traverser.
  Walk nested() {
    Walk child = new Walk(common);
    child.visits.addAll(visits);
    child.labels.putAll(labels);
    child.lost.addAll(lost);
    child.hasVisits = hasVisits;
    child.isFromStart = isFromStart;
    child.isAnchored = isAnchored;
    child.current = current;
    child.beyond = beyond;
    return child;
  }

  Slot slot(Kind kind) {
    Untranslatable.unless(common.slots < MAX_SLOTS);
    return new Slot(common.slots++, kind);
  }

  /// New slots for something of the same kind.
  Held like(Held held) {
    return switch (held) {
      case Slot slot -> slot(slot.kind());
      case Arc _ -> arc(slot(Kind.VERTEX), slot(Kind.VERTEX));
      case Held.Entries _ -> throw new Untranslatable();
    };
  }

  Arc arc(Slot out, Slot in) {
    return new Arc(out, slot(Kind.PART), in, slot(Kind.PART));
  }

  static boolean areAlike(Held first, Held second) {
    return first instanceof Slot slot
        ? second.is(slot.kind())
        : first instanceof Arc && second instanceof Arc;
  }

  /// Notes that a clause or a result reads something.
  Held use(Held held) {
    Untranslatable.unless(!held.is(Kind.PROPERTY));
    common.used.add(held);
    if (held instanceof Held.Entries entries) {
      entries.values().values().forEach(this::use);
    }
    return held;
  }

  Held current() {
    if (current == null) {
      throw new Untranslatable();
    }
    return current;
  }

  Held element() {
    Untranslatable.unless(current().isElement());
    return use(current());
  }

  Slot vertex() {
    Untranslatable.unless(current().is(Kind.VERTEX));
    return (Slot) use(current());
  }

  Slot value() {
    Untranslatable.unless(current().is(Kind.VALUE));
    return (Slot) use(current());
  }

  /// What a key means to `select` and `where`: a map's entry, else a side effect, else a label.
  Held scoped(String key) {
    if (current instanceof Held.Entries entries && entries.values().containsKey(key)) {
      return entries.values().get(key);
    }
    Untranslatable.unless(
        !common.sideEffects.contains(key)
            && (current == null || keysOf(current).stream().noneMatch(common.mayHoldMaps)));
    return labelled(key);
  }

  List<String> keysOf(Held held) {
    return common.keys.getOrDefault(held, List.of());
  }

  /// Adds the clause that reads a property, and returns its value.
  Slot read(Held element, String key, Clause.Amount amount, Kind kind) {
    Slot value = slot(kind);
    common.keys.put(value, List.of(key));
    add(new Clause.Values(element, key, amount, value));
    return value;
  }

  Held labelled(String label) {
    common.looksBack = true;
    Held held = labels.get(label);
    if (held == null) {
      throw new Untranslatable();
    }
    return held;
  }

  /// Adds a clause, after which the rows are no longer sorted unless it only looks at each.
  void add(Clause clause) {
    block.add(clause);
    boolean keepsOrder =
        clause instanceof Clause.Whole
            || clause instanceof Clause.Values
            || clause instanceof Clause.Label
            || clause instanceof Clause.Is;
    if (sequence == Sequence.SORTED && !keepsOrder) {
      sequence = Sequence.OWED;
    }
  }

  /// Notes that TinkerPop would give what follows from each traverser in a known order.
  void branch() {
    boolean isFree = sequence == Sequence.FREE || sequence == Sequence.LOOSE;
    sequence = isFree && !isAnchored ? Sequence.LOOSE : Sequence.OWED;
  }

  void moveTo(Held held) {
    current = held;
    beyond = null;
    visits.add(new Visit(held, true, Set.of()));
  }

  /// Gives the traverser a step's labels, as part of its last move if the step made that.
  void label(Set<String> names, boolean hasMoved) {
    Set<String> visible = new LinkedHashSet<>(names);
    visible.removeIf(org.apache.tinkerpop.gremlin.structure.Graph.Hidden::isHidden);
    if (visible.isEmpty()) {
      return;
    }
    if (current == null) {
      visible.forEach(this::lose);
      return;
    }
    if (hasMoved) {
      visits.removeLast();
    }
    visits.add(new Visit(current, hasMoved, visible));
    for (String name : visible) {
      name(name, current);
    }
  }

  void name(String label, Held held) {
    labels.put(label, held);
    lost.remove(label);
    if (held instanceof Slot slot) {
      common.names.putIfAbsent(slot, label);
    }
  }

  void lose(String label) {
    labels.remove(label);
    lost.add(label);
    hasVisits = false;
  }

  /// Forgets all that is not in some slots.
  void keepOnly(List<Slot> kept) {
    Set<Slot> slots = new HashSet<>(kept);
    List.copyOf(labels.keySet()).stream()
        .filter(label -> !slots.containsAll(labelled(label).slots()))
        .forEach(this::lose);
    if (current != null && !slots.containsAll(current.slots())) {
      // It may be a map, whose entries would hide the labels. A match's entries are its labels.
      Untranslatable.unless(keysOf(current).stream().noneMatch(common.mayHoldMaps));
      if (current instanceof Held.Entries entries) {
        entries
            .values()
            .forEach(
                (key, value) -> {
                  if (!value.equals(labels.get(key))) {
                    lose(key);
                  }
                });
      }
    }
    current = current != null && slots.containsAll(current.slots()) ? current : null;
    beyond = null;
    hasVisits = false;
  }

  /// Starts a new traverser, as a reducing step does.
  void restartAt(Held held) {
    visits.clear();
    labels.clear();
    lost.clear();
    hasVisits = true;
    isFromStart = true;
    sequence = Sequence.FREE;
    moveTo(held);
  }

  /// Whether a traverser can be made of a row that meets some needs.
  boolean serves(Needs needs) {
    return current != null
        && sequence != Sequence.OWED
        && !(sequence == Sequence.LOOSE && needs.order())
        // TinkerPop's sort also bulks, and what acts on each traverser then sees its ties.
        && !(needs.singles() && !block.isEmpty() && block.getLast() instanceof Clause.Sort)
        // A side effect that gathers paths sees that those from one start come together.
        && !(needs.singles()
            && needs.path()
            && block.stream().anyMatch(Clause.Hop.class::isInstance))
        && (needs.history() ? hasVisits : Collections.disjoint(lost, needs.labels()))
        && visitsFor(needs).stream()
            .flatMap(visit -> visit.held().slots().stream())
            .noneMatch(slot -> slot.kind() == Kind.PROPERTY);
  }

  /// The least that must happen to such a traverser.
  List<Visit> visitsFor(Needs needs) {
    List<Visit> needed = new ArrayList<>();
    if (needs.history()) {
      for (int place = 0; place < visits.size(); place++) {
        Visit visit = visits.get(place);
        boolean isLeftAtOnce = place + 1 < visits.size() && visits.get(place + 1).moves();
        if (needs.path() || !visit.labels().isEmpty() || !isLeftAtOnce) {
          needed.add(visit);
        }
      }
      return needed;
    }
    new TreeMap<>(labels)
        .forEach(
            (label, held) -> {
              if (needs.labels().contains(label)) {
                needed.add(new Visit(held, true, Set.of(label)));
              }
            });
    if (needed.isEmpty() || !needed.getLast().held().equals(current)) {
      needed.add(new Visit(current(), true, Set.of()));
    }
    return needed;
  }
}
