package dev.kindred.store.constraint;

import dev.kindred.store.constraint.Members.Member;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// Checks one constraint on one graph, and throws a [ViolationException] if it is broken.
final class Inspection {
  /// A search for equal values may try so many holders for each changed member, before it asks
  /// whether checking all the members would be quicker.
  private static final int TRIES_PER_MEMBER = 16;

  /// A check of all the members keeps their hashes, in several rounds if they are more.
  private static final long HASHES_AT_A_TIME = Runtime.getRuntime().maxMemory() / 256;

  private static final int SUSPECTS_AT_A_TIME = 4096;
  private static final int LONGEST_SHOWN = 200;

  private final Declaration constraint;
  private final Declaration.Sort sort;
  private final VertexReader reader;
  private final Members members;
  private final Meaning[] keys;
  private final Set<Member> changed = new LinkedHashSet<>();
  private boolean isAllChanged;
  private final Map<Long, Predicate> predicates = new HashMap<>();

  /// What is known of a key's predicate.
  ///
  /// @param readsTimes as [Likeness#of] takes it. Only the predicates of our own do.
  private record Predicate(boolean readsTimes, List<Kind> objectKinds) {}

  /// An inspection that has noted no change.
  ///
  /// @param sort the constraint's own, or a part of that
  Inspection(Declaration constraint, Declaration.Sort sort, VertexReader reader) {
    this.sort = sort;
    this.constraint = constraint;
    this.reader = reader;
    Meaning owner = new Meaning(constraint.owner(), reader);
    this.members =
        constraint.onEdges()
            ? new Members.Edges(reader, owner)
            : new Members.Vertices(reader, owner);
    this.keys =
        constraint.keys().stream().map(key -> new Meaning(key, reader)).toArray(Meaning[]::new);
  }

  /// Notes the members that a quad of the default graph has touched by coming or going.
  void note(IdQuad quad) {
    isAllChanged |= members.areAllShapedBy(quad);
    if (isAllChanged) {
      return;
    }
    members.shapedBy(quad).forEach(changed::add);
    for (Meaning key : keys) {
      if (key.covers(quad.predicate())) {
        members.heldBy(quad.subject()).forEach(changed::add);
      }
    }
  }

  /// Checks the members that have been noted, given that it held before the changes.
  void checkNoted(Spellings spellings) {
    if (isAllChanged) {
      checkAll();
      return;
    }
    long allowed = (long) TRIES_PER_MEMBER * changed.size();
    boolean isRaised = false;
    for (Member member : changed) {
      List<Object> values = values(member);
      if (values == null || !sort.isUnique()) {
        continue;
      }
      Search search = narrowestSearch(values, spellings);
      allowed -= search.holders;
      if (allowed < 0 && !isRaised) {
        isRaised = true;
        allowed += members.estimate();
      }
      if (allowed < 0) {
        checkAll();
        return;
      }
      // A vertex is among the holders of its own value.
      if (search.holders > 1 || constraint.onEdges()) {
        requireAlone(member, values, search);
      }
    }
  }

  void checkAll() {
    if (!sort.isUnique()) {
      members.forEach(this::values);
      return;
    }
    long rounds = 1 + members.estimate() / HASHES_AT_A_TIME;
    for (long round = 0; round < rounds; round++) {
      long[] hashes = hashes(round, rounds);
      Arrays.sort(hashes);
      int suspects = 0;
      for (int index = 1; index < hashes.length; index++) {
        if (hashes[index] == hashes[index - 1]) {
          hashes[suspects++] = hashes[index];
        }
      }
      for (int first = 0; first < suspects; first += SUSPECTS_AT_A_TIME) {
        compare(Arrays.copyOfRange(hashes, first, Math.min(suspects, first + SUSPECTS_AT_A_TIME)));
      }
    }
  }

  private long[] hashes(long round, long rounds) {
    LongStream.Builder hashes = LongStream.builder();
    members.forEach(
        member -> {
          List<Object> values = values(member);
          long hash = values == null ? 0 : Likeness.hash(values);
          if (values != null && Math.floorMod(hash, rounds) == round) {
            hashes.add(hash);
          }
        });
    return hashes.build().toArray();
  }

  /// Compares the members whose values have one of some ascending hashes.
  private void compare(long[] hashes) {
    Map<List<Object>, Member> seen = new HashMap<>();
    members.forEach(
        member -> {
          List<Object> values = values(member);
          if (values != null && Arrays.binarySearch(hashes, Likeness.hash(values)) >= 0) {
            Member other = seen.putIfAbsent(values, member);
            if (other != null && !other.equals(member)) {
              throw repeated(member, other, values);
            }
          }
        });
  }

  /// Some values, each after its predicate, and how many holders they have together.
  private static final class Search {
    final List<long[]> objects = new ArrayList<>(2);
    long holders;
  }

  /// Of the key whose value the fewest vertices hold.
  private Search narrowestSearch(List<Object> values, Spellings spellings) {
    Search best = search(keys[0], values.getFirst(), spellings);
    for (int key = 1; key < keys.length && best.holders > 1; key++) {
      Search next = search(keys[key], values.get(key), spellings);
      best = next.holders < best.holders ? next : best;
    }
    return best;
  }

  private Search search(Meaning key, Object value, Spellings spellings) {
    Search search = new Search();
    for (long predicate : key.predicates()) {
      LongConsumer found =
          object -> {
            search.objects.add(new long[] {predicate, object});
            search.holders += reader.degree(object, predicate, Direction.BACKWARD);
          };
      List<Kind> kinds = predicate(predicate).objectKinds();
      spellings.find(reader.graph(), reader.decoder(), kinds, value, found);
      // Several values read as a list too, and any of them finds their holder.
      if (value instanceof List<?> list && list.size() > 1) {
        spellings.find(reader.graph(), reader.decoder(), kinds, list.getFirst(), found);
      }
    }
    return search;
  }

  private void requireAlone(Member member, List<Object> values, Search search) {
    for (long[] object : search.objects) {
      for (long holder : reader.neighbours(object[1], object[0], Direction.BACKWARD)) {
        if (!constraint.onEdges() && holder == member.subject()) {
          continue;
        }
        for (Member other : members.heldBy(holder)) {
          if (!other.equals(member) && values.equals(values(other))) {
            throw repeated(member, other, values);
          }
        }
      }
    }
  }

  /// The [Likeness] under each key, or null if the member lacks one and may.
  private @Nullable List<Object> values(Member member) {
    List<Object> all = new ArrayList<>(keys.length);
    for (Meaning key : keys) {
      List<Object> found = new ArrayList<>(1);
      for (long predicate : key.predicates()) {
        for (long holder : member.holders()) {
          for (long object : reader.neighbours(holder, predicate, Direction.FORWARD)) {
            Term term = reader.term(object);
            if (!(term instanceof Term.Iri || term instanceof Term.BlankNode)) {
              found.add(Likeness.of(term, predicate(predicate).readsTimes()));
            }
          }
        }
      }
      if (found.isEmpty() && sort == Declaration.Sort.UNIQUE) {
        return null;
      }
      if (found.isEmpty()) {
        throw violation(
            member,
            "with "
                + owner()
                + " must have the property `"
                + constraint.keyNames().get(all.size())
                + "`");
      }
      all.add(Likeness.ofSeveral(found));
    }
    return all;
  }

  private Predicate predicate(long id) {
    Predicate known = predicates.get(id);
    if (known == null) {
      known =
          new Predicate(
              reader.term(id) instanceof Term.Iri(String iri) && iri.startsWith(Vocabulary.OWN_KEY),
              Arrays.stream(reader.graph().links(id).objects().kinds())
                  .mapToObj(reader.graph().kinds()::get)
                  .toList());
      predicates.put(id, known);
    }
    return known;
  }

  private ViolationException repeated(Member member, Member other, List<Object> values) {
    return violation(
        other,
        "already exists with "
            + owner()
            + (keys.length == 1 ? " and property " : " and properties ")
            + IntStream.range(0, keys.length)
                .mapToObj(
                    key -> "`" + constraint.keyNames().get(key) + "` = " + show(values.get(key)))
                .collect(Collectors.joining(", "))
            + ", as "
            + describe(member)
            + " has too");
  }

  private ViolationException violation(Member member, String fault) {
    return new ViolationException(
        "The constraint `"
            + constraint.name()
            + "` does not hold: "
            + describe(member)
            + " "
            + fault);
  }

  private String owner() {
    return (constraint.onEdges() ? "type `" : "label `") + constraint.owner().written() + "`";
  }

  private String describe(Member member) {
    return constraint.onEdges()
        ? "a relationship from "
            + reader.term(member.subject())
            + " to "
            + reader.term(member.object())
        : "the node " + reader.term(member.subject());
  }

  private static String show(Object value) {
    String text = value.toString();
    String shown =
        text.codePointCount(0, text.length()) <= LONGEST_SHOWN
            ? text
            : text.substring(0, text.offsetByCodePoints(0, LONGEST_SHOWN)) + "...";
    return value instanceof String ? "'" + shown + "'" : shown;
  }
}
