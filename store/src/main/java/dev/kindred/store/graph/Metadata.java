package dev.kindred.store.graph;

import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// The named texts that a store keeps beside its quads, such as its prefixes. They are few and
/// small, and change with transactions as quads do.
///
/// @param entries each name starts with its sort, as `prefix/foaf` does. Callers must not change
///   the map.
public record Metadata(SortedMap<String, String> entries) {
  public static final Metadata NONE = new Metadata(Collections.emptySortedMap());

  private static final String PREFIX = "prefix/";

  /// The name of the entry that holds a prefix's namespace.
  public static String nameOfPrefix(String prefix) {
    return PREFIX + prefix;
  }

  /// Each prefix, without its colon, and its namespace, in a new map.
  public SortedMap<String, String> prefixes() {
    SortedMap<String, String> prefixes = new TreeMap<>();
    for (Map.Entry<String, String> entry : entries.entrySet()) {
      if (entry.getKey().startsWith(PREFIX)) {
        prefixes.put(entry.getKey().substring(PREFIX.length()), entry.getValue());
      }
    }
    return prefixes;
  }

  /// These entries with some set, and with those removed whose change is null.
  public Metadata with(Map<String, @Nullable String> changes) {
    if (changes.isEmpty()) {
      return this;
    }
    SortedMap<String, String> changed = new TreeMap<>(entries);
    for (Map.Entry<String, @Nullable String> change : changes.entrySet()) {
      String value = change.getValue();
      if (value == null) {
        changed.remove(change.getKey());
      } else {
        changed.put(change.getKey(), value);
      }
    }
    return new Metadata(Collections.unmodifiableSortedMap(changed));
  }

  /// The changes that turn `older` into this.
  public Map<String, @Nullable String> changesSince(Metadata older) {
    Map<String, @Nullable String> changes = new TreeMap<>();
    if (!entries.equals(older.entries)) {
      older.entries.keySet().forEach(name -> changes.put(name, null));
      changes.putAll(entries);
      changes.entrySet().removeAll(older.entries.entrySet());
    }
    return changes;
  }
}
