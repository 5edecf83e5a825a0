package dev.kindred.propertygraph.census;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/// Finds the [Profile] of each set of labels. It counts the stored graph a kind at a time, and then
/// corrects that for each vertex which a recent change has touched.
public final class NodeProfiles {
  private final Map<List<Long>, Profile> profiles = new HashMap<>();
  private final Survey stored;
  private final LongPredicate wasNode;
  private final Evaluation evaluation;

  private NodeProfiles(PropertyGraph graph, Evaluation evaluation) {
    this.stored = new Survey(Survey.stored(graph.graph()));
    this.wasNode = new PropertyGraph(stored.graph, graph.schema(), Set.of()).nodeTest();
    this.evaluation = evaluation;
  }

  /// The properties of the nodes that have exactly some labels, which are sorted.
  public static SortedMap<List<String>, List<Profile.Property>> of(
      PropertyGraph graph, Evaluation evaluation) {
    NodeProfiles census = new NodeProfiles(graph, evaluation);
    census.countStored(graph.graph());
    census.countChanges(graph);
    Schema schema = graph.schema();
    SortedMap<List<String>, List<Profile.Property>> all =
        new TreeMap<>(Comparator.comparing(labels -> String.join("\0", labels)));
    census.profiles.forEach(
        (labels, profile) -> {
          if (!profile.isEmpty()) {
            all.put(
                labels.stream()
                    .map(id -> schema.labels().name((Term.Iri) schema.term(id)))
                    .sorted()
                    .toList(),
                profile.properties(schema));
          }
        });
    return all;
  }

  private void countStored(Graph graph) {
    Kinds kinds = stored.graph.kinds();
    BitSet linked = new BitSet();
    Map<Integer, List<Long>> keys = new HashMap<>();
    for (long predicate : stored.graph.predicates()) {
      if (!stored.isReserved(predicate)) {
        KindLinks links = stored.graph.links(predicate);
        Arrays.stream(links.objects().kinds()).forEach(linked::set);
        boolean leadsToNodes =
            Arrays.stream(links.objects().kinds())
                .anyMatch(kind -> kinds.get(kind).category().isResource());
        for (int kind : links.subjects().kinds()) {
          keys.computeIfAbsent(kind, _ -> new ArrayList<>()).add(predicate);
          linked.set(kind, linked.get(kind) || leadsToNodes);
        }
      }
    }
    long reifies = stored.reader.id(Vocabulary.RDF_REIFIES);
    for (int index = 0; index < kinds.count(); index++) {
      Kind kind = kinds.get(index);
      boolean isUniform = Survey.isUniform(kind, graph);
      boolean isTyped = kind.category() == Kind.Category.TYPED;
      boolean holdsRelationships =
          !isTyped && Arrays.stream(kind.signature()).anyMatch(each -> each == reifies);
      if (isUniform && (isTyped || (!holdsRelationships && keys.containsKey(index)))) {
        countKind(index, keys.getOrDefault(index, List.of()));
      } else if (kind.category() == Kind.Category.RECENT
          || (kind.category().isResource() && (!isUniform || linked.get(index)))) {
        LongStream.range(kind.first(), kind.end())
            .forEach(id -> countVertex(stored, wasNode, id, 1));
      }
    }
  }

  /// Counts a kind whose members are all nodes, and have the same labels.
  private void countKind(int index, List<Long> predicates) {
    Kind kind = stored.graph.kinds().get(index);
    Profile profile = profile(stored.labels(kind.first()));
    profile.addMembers(kind.size());
    for (long key : predicates) {
      if (!countByLinks(index, key, profile)) {
        VertexReader.sources(stored.reader.edges(key, Direction.FORWARD), kind.first(), kind.end())
            .forEach(
                node -> {
                  evaluation.checkCancelled();
                  profile.add(key, stored.typeName(node, key), 1);
                });
      }
    }
  }

  /// Counts a kind's values without reading them, if the kinds that it links to tell their types.
  private boolean countByLinks(int kind, long key, Profile profile) {
    KindLinks links = stored.graph.links(key);
    KindLinks.Derivation pairs = links.pairs();
    if (pairs == null) {
      return false;
    }
    Map<String, Long> counts = new HashMap<>();
    for (int pair = 0; pair < pairs.edges().length; pair++) {
      Kind objects = stored.graph.kinds().get(pairs.objectKinds()[pair]);
      if (pairs.subjectKinds()[pair] == kind && !objects.category().isResource()) {
        Optional<String> type = stored.typeName(objects, key);
        if (type.isEmpty()) {
          return false;
        }
        counts.merge(type.get(), pairs.edges()[pair], Long::sum);
      }
    }
    int place = Arrays.binarySearch(links.subjects().kinds(), kind);
    if (!counts.isEmpty()
        && links.subjects().edges()[place] != links.subjects().vertices()[place]) {
      return false;
    }
    counts.forEach((type, count) -> profile.add(key, type, count));
    return true;
  }

  private void countChanges(PropertyGraph graph) {
    Survey now = new Survey(graph.graph());
    LongPredicate isNode = graph.nodeTest();
    LongStream.Builder touched = LongStream.builder();
    Survey.forEachChange(now.graph, quad -> touched.add(quad.subject()).add(quad.object()));
    touched
        .build()
        .distinct()
        .filter(now.reader::isResource)
        .forEach(
            vertex -> {
              if (vertex < stored.graph.dictionary().size()) {
                countVertex(stored, wasNode, vertex, -1);
              }
              countVertex(now, isNode, vertex, 1);
            });
  }

  private void countVertex(Survey survey, LongPredicate isNode, long vertex, long count) {
    evaluation.checkCancelled();
    if (isNode.test(vertex)) {
      Profile profile = profile(survey.labels(vertex));
      profile.addMembers(count);
      profile.addValues(survey, vertex, count);
    }
  }

  private Profile profile(List<Long> labels) {
    return profiles.computeIfAbsent(labels, _ -> new Profile());
  }
}
