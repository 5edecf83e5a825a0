package dev.kindred.sparql.inference.ontology;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/// All that was asked of a graph while its ontology was read. Another state that gives the same
/// answers has the same ontology. Once it is filled, it is safe for many threads.
final class Footprint {
  /// The lists that were read of one role.
  static final class Lists {
    final Map<Long, long[]> values = new HashMap<>();

    /// The latest [Graph#versionOf] its predicate in which they were found to be the same.
    volatile long version;

    Lists(long version) {
      this.version = version;
    }
  }

  final long numbering;
  final Map<String, Long> ids = new HashMap<>();

  /// For each predicate that was read whole, its [Graph#versionOf].
  final Map<Long, Long> predicates = new HashMap<>();

  /// By role.
  final Map<Long, Lists> lists = new HashMap<>();

  Footprint(long numbering) {
    this.numbering = numbering;
  }

  boolean fits(Graph graph) {
    return graph.numbering() == numbering
        && predicates.entrySet().stream()
            .allMatch(read -> graph.versionOf(read.getKey()) == read.getValue())
        && ids.entrySet().stream().allMatch(read -> hasId(graph, read.getKey(), read.getValue()))
        && lists.entrySet().stream()
            .allMatch(read -> hasLists(graph, read.getKey(), read.getValue()));
  }

  private static boolean hasId(Graph graph, String iri, long id) {
    Dictionary dictionary = graph.dictionary();
    return id == Dictionary.NONE
        ? dictionary.find(new Term.Iri(iri)) == Dictionary.NONE
        : id < dictionary.size();
  }

  private static boolean hasLists(Graph graph, long role, Lists read) {
    long version = graph.versionOf(Role.property(role));
    if (version == read.version) {
      return true;
    }
    Neighbours reader = SchemaTriples.reader(graph, role);
    for (Map.Entry<Long, long[]> list : read.values.entrySet()) {
      if (!Arrays.equals(SchemaTriples.values(reader, list.getKey()), list.getValue())) {
        return false;
      }
    }
    read.version = version;
    return true;
  }
}
