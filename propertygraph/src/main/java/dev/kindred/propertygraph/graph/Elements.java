package dev.kindred.propertygraph.graph;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Finds and reads nodes and relationships one by one, without a plan, and sees what an [Editor]
/// has just changed. For one thread at a time.
public final class Elements {
  /// So few are tested sooner than a better way to them is found.
  private static final int FEW = 4;

  final Draft draft;
  final Set<Entity> deleted = new HashSet<>();

  /// That of the first graph, so that no name changes its meaning within a statement.
  final Schema names;

  private final Map<String, Term.Iri> labels = new HashMap<>();
  private final Map<String, Term.Iri> types = new HashMap<>();
  private final Map<String, Term.Iri> keys = new HashMap<>();

  /// The labels, or the one type, and the properties that something is to have.
  public record Traits(List<String> names, Map<String, Value> properties) {}

  /// The terms that may be what is wanted, and at most how many they are.
  public record Candidates(long count, Supplier<Collection<Term>> terms) {}

  /// @param newest gives the graph with all that has been changed through this object
  public Elements(Supplier<Graph> newest) {
    this(new Schema(newest.get()), newest);
  }

  /// Those of a graph that does not change.
  public Elements(Schema schema) {
    this(schema, schema::graph);
  }

  private Elements(Schema first, Supplier<Graph> newest) {
    this.draft = new Draft(first, newest);
    this.names = draft.settle();
  }

  /// The graph with the changes so far, which takes a while to make if there are new ones.
  public PropertyGraph graph() {
    return new PropertyGraph(draft.settle().graph(), names, deleted);
  }

  /// As [#graph], with a schema that is of that very graph, as plans need.
  public PropertyGraph graphToPlanOn() {
    Schema schema = draft.settle();
    return new PropertyGraph(schema.graph(), schema, deleted);
  }

  public Value property(Entity entity, String name) {
    return value(holders(live(entity)), key(name));
  }

  public boolean has(Node node, Traits traits) {
    for (String name : traits.names()) {
      if (!draft.contains(node.term(), Mapping.RDF_TYPE, label(name))) {
        return false;
      }
    }
    return has(List.of(node.term()), traits.properties());
  }

  /// The fewest terms that are found to include all the nodes with some traits.
  public Candidates candidates(Traits traits, Evaluation evaluation) {
    Candidates best = byProperties(traits.properties(), evaluation);
    for (String name : traits.names()) {
      if (best == null || best.count() > FEW) {
        best = fewer(best, draft.subjects(Mapping.RDF_TYPE, List.of(label(name))));
      }
    }
    return best == null ? new Candidates(Long.MAX_VALUE, () -> allNodes(evaluation)) : best;
  }

  /// The nodes among some candidates that have some traits.
  public List<Node> nodes(Candidates candidates, Traits traits) {
    List<Node> found = new ArrayList<>(1);
    for (Term term : candidates.terms().get()) {
      Node node = new Node(term);
      if (has(node, traits) && (!traits.names().isEmpty() || isNode(node))) {
        found.add(node);
      }
    }
    return found;
  }

  /// The terms that a type's relationships lead to from a node, which may include literals.
  public Candidates neighbours(Node node, String name, List<Direction> directions) {
    Term type = type(name);
    long count = 0;
    for (Direction direction : directions) {
      count += draft.count(node.term(), type, direction);
    }
    return new Candidates(
        count,
        () -> {
          Set<Term> all = new LinkedHashSet<>();
          directions.forEach(each -> all.addAll(draft.neighbours(node.term(), type, each)));
          all.removeIf(term -> !PropertyGraph.isResource(term));
          return all;
        });
  }

  /// The relationships from one node to another that have some traits.
  public List<Relationship> between(Node start, Node end, Traits traits, Evaluation evaluation) {
    Term type = type(traits.names().getFirst());
    if (!draft.contains(start.term(), type, end.term())) {
      return List.of();
    }
    Term.TripleTerm triple = new Term.TripleTerm(start.term(), type, end.term());
    Collection<Relationship> all = null;
    long parallels =
        traits.properties().isEmpty() || !hasParallels(type) ? 0 : reifierCount(triple);
    Candidates holders = parallels > FEW ? byProperties(traits.properties(), evaluation) : null;
    if (holders != null && holders.count() < parallels) {
      all =
          relationships(
              triple,
              holders.terms().get().stream()
                  .filter(holder -> draft.contains(holder, Mapping.REIFIES, triple))
                  .toList());
    }
    List<Relationship> found = new ArrayList<>(1);
    for (Relationship each : all == null ? relationships(triple) : all) {
      if (traits.properties().isEmpty() || has(holders(each), traits.properties())) {
        found.add(each);
      }
    }
    return found;
  }

  /// Takes something as deleted if the graph lacks it, as it may after another transaction.
  public void noticeIfGone(Entity entity) {
    boolean exists =
        switch (entity) {
          case Node node ->
              draft.count(node.term(), Mapping.RDF_TYPE, Direction.FORWARD) > 0
                  || !draft.triples(node.term(), Direction.FORWARD).isEmpty()
                  || !draft.triples(node.term(), Direction.BACKWARD).isEmpty();
          case Relationship(Term.TripleTerm triple, Term parallel) when parallel != null ->
              draft.contains(parallel, Mapping.REIFIES, triple);
          case Relationship(Term.TripleTerm triple, Term _) ->
              draft.contains(triple.subject(), triple.predicate(), triple.object())
                  && relationships(triple).contains(entity);
        };
    if (!exists) {
      deleted.add(entity);
    }
  }

  Term.Iri label(String name) {
    return iri(name, labels, names.labels());
  }

  Term.Iri type(String name) {
    return iri(name, types, names.types());
  }

  Term.Iri key(String name) {
    return iri(name, keys, names.keys());
  }

  <T extends Entity> T live(T entity) {
    return PropertyGraph.live(entity, deleted);
  }

  /// The subjects of an entity's properties.
  List<Term> holders(Entity entity) {
    return switch (entity) {
      case Node node -> List.of(node.term());
      case Relationship(Term.TripleTerm _, Term parallel) when parallel != null ->
          List.of(parallel);
      case Relationship(Term.TripleTerm triple, Term _) -> {
        List<Term> reifiers = draft.neighbours(triple, Mapping.REIFIES, Direction.BACKWARD);
        reifiers.removeIf(each -> Mapping.isParallel(each) && hasParallels(triple.predicate()));
        yield reifiers;
      }
    };
  }

  long reifierCount(Term.TripleTerm triple) {
    return draft.count(triple, Mapping.REIFIES, Direction.BACKWARD);
  }

  /// The relationships that start or end at a node.
  Set<Relationship> relationships(Node node) {
    Set<Relationship> all = new LinkedHashSet<>();
    for (Direction direction : Direction.values()) {
      for (Term.TripleTerm triple : draft.triples(node.term(), direction)) {
        if (PropertyGraph.isResource(triple.object()) && !Mapping.isReserved(triple.predicate())) {
          all.addAll(relationships(triple));
        }
      }
    }
    return all;
  }

  Collection<Relationship> relationships(Term.TripleTerm triple) {
    List<Term> reifiers =
        hasParallels(triple.predicate())
            ? draft.neighbours(triple, Mapping.REIFIES, Direction.BACKWARD)
            : List.of();
    return reifiers.isEmpty()
        ? List.of(new Relationship(triple, null))
        : relationships(triple, reifiers);
  }

  private static Set<Relationship> relationships(Term.TripleTerm triple, List<Term> reifiers) {
    Set<Relationship> all = new LinkedHashSet<>();
    reifiers.forEach(
        each -> all.add(new Relationship(triple, Mapping.isParallel(each) ? each : null)));
    return all;
  }

  private boolean hasParallels(Term type) {
    return draft.count(type, Mapping.HAS_PARALLELS, Direction.FORWARD) > 0;
  }

  /// Whether a term that is in some triple is a node, and not just a relationship's holder.
  boolean isNode(Node node) {
    return draft.count(node.term(), Mapping.REIFIES, Direction.FORWARD) == 0
        || draft.count(node.term(), Mapping.RDF_TYPE, Direction.FORWARD) > 0
        || !relationships(node).isEmpty();
  }

  private boolean has(List<Term> holders, Map<String, Value> properties) {
    for (Map.Entry<String, Value> wanted : properties.entrySet()) {
      if (!Values.equal(value(holders, key(wanted.getKey())), wanted.getValue()).isTrue()) {
        return false;
      }
    }
    return true;
  }

  private Value value(List<Term> holders, Term key) {
    List<Value> values = new ArrayList<>(1);
    for (Term holder : holders) {
      for (Term object : draft.neighbours(holder, key, Direction.FORWARD)) {
        if (!PropertyGraph.isResource(object)) {
          values.add(Mapping.propertyValue(key, object));
        }
      }
    }
    return PropertyGraph.asOne(values);
  }

  private @Nullable Candidates byProperties(Map<String, Value> properties, Evaluation evaluation) {
    Candidates best = null;
    for (Map.Entry<String, Value> wanted : properties.entrySet()) {
      if (best == null || best.count() > FEW) {
        Term key = key(wanted.getKey());
        best = fewer(best, draft.subjects(key, wanted.getValue(), evaluation));
      }
    }
    return best;
  }

  private List<Term> allNodes(Evaluation evaluation) {
    PropertyGraph graph = graph();
    List<Term> nodes = new ArrayList<>();
    new NodeScan(graph).visit(id -> nodes.add(graph.term(id)), evaluation::checkCancelled);
    return nodes;
  }

  private static Candidates fewer(@Nullable Candidates best, Candidates other) {
    return best == null || other.count() < best.count() ? other : best;
  }

  private static Term.Iri iri(String name, Map<String, Term.Iri> known, Names meanings) {
    Term.Iri iri = known.get(name);
    if (iri == null) {
      iri = meanings.iri(name);
      known.put(name, iri);
    }
    return iri;
  }
}
