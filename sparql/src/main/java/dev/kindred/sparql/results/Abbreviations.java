package dev.kindred.sparql.results;

import dev.kindred.store.term.PrefixNames;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/// The prefixes that one document declares, and the short forms of IRIs under them.
final class Abbreviations {
  private final SortedMap<String, String> declared = new TreeMap<>();
  private final NavigableMap<String, String> byNamespace = new TreeMap<>();

  /// Leaves out a prefix that Turtle cannot declare, or that does not fit the format in hand.
  Abbreviations(Map<String, String> prefixes, BiPredicate<String, String> fits) {
    prefixes.forEach(
        (prefix, namespace) -> {
          if (PrefixNames.isWritable(prefix, namespace) && fits.test(prefix, namespace)) {
            declared.put(prefix, namespace);
          }
        });
    declared.forEach((prefix, namespace) -> byNamespace.putIfAbsent(namespace, prefix));
  }

  SortedMap<String, String> declared() {
    return declared;
  }

  boolean isEmpty() {
    return declared.isEmpty();
  }

  @Nullable String prefixOf(String namespace) {
    return byNamespace.get(namespace);
  }

  /// An IRI as `prefix:name` under its longest namespace, or null if it cannot be written so.
  @Nullable String shorten(String iri) {
    Map.Entry<String, String> nearest = byNamespace.floorEntry(iri);
    while (nearest != null && !iri.startsWith(nearest.getKey())) {
      int shared = 0;
      while (iri.charAt(shared) == nearest.getKey().charAt(shared)) {
        shared++;
      }
      nearest = byNamespace.floorEntry(iri.substring(0, shared));
    }
    return nearest != null && PrefixNames.isLocalName(iri, nearest.getKey().length())
        ? nearest.getValue() + ":" + iri.substring(nearest.getKey().length())
        : null;
  }
}
