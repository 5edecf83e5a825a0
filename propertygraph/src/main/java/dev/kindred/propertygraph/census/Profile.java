package dev.kindred.propertygraph.census;

import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.term.Term;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// The properties that the nodes with the same labels have, or the relationships of one type.
public final class Profile {
  /// For each key's predicate, how many members have a value of each type.
  private final Map<Long, Map<String, Long>> counts = new HashMap<>();

  private long members;

  /// A key that some members have.
  ///
  /// @param types the names of its values' types, in order
  /// @param isMandatory whether every member has it
  public record Property(String key, List<String> types, boolean isMandatory) {}

  Profile() {}

  boolean isEmpty() {
    return members == 0;
  }

  void addMembers(long count) {
    members += count;
  }

  void add(long key, @Nullable String type, long count) {
    if (type != null) {
      counts
          .computeIfAbsent(key, _ -> new TreeMap<>())
          .merge(type, count, (some, more) -> some + more == 0 ? null : some + more);
    }
  }

  /// Counts all that a holder has, or takes it away again if `count` is -1.
  void addValues(Survey survey, long holder, long count) {
    for (long key : survey.graph.predicatesOf(holder, Direction.FORWARD)) {
      if (!survey.isReserved(key)) {
        add(key, survey.typeName(holder, key), count);
      }
    }
  }

  /// In the order of their keys.
  List<Property> properties(Schema schema) {
    return counts.entrySet().stream()
        .filter(entry -> !entry.getValue().isEmpty())
        .map(
            entry ->
                new Property(
                    schema.keys().name((Term.Iri) schema.term(entry.getKey())),
                    List.copyOf(entry.getValue().keySet()),
                    entry.getValue().values().stream().mapToLong(Long::longValue).sum() == members))
        .sorted(Comparator.comparing(Property::key))
        .toList();
  }
}
