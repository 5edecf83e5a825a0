package dev.kindred.propertygraph.graph;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Fields;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.Term;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.NeighbourList;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/// Reads the nodes, relationships and properties of one graph. Safe for many threads.
///
/// @param schema gives the names. It is of this graph, or of an earlier one in the same statement.
/// @param deleted what the running statement has deleted, which it may no longer read
public record PropertyGraph(Graph graph, Schema schema, Set<Entity> deleted)
    implements GraphSource {

  public PropertyGraph(Schema schema) {
    this(schema.graph(), schema, Set.of());
  }

  @Override
  public PropertyGraph in(Evaluation evaluation) {
    return this;
  }

  public List<String> labels(Node node) {
    return classes(node).stream().map(schema.labels()::name).sorted().toList();
  }

  public boolean hasLabels(Entity entity, Labels condition) {
    return switch (entity) {
      case Node node -> {
        List<Term.Iri> classes = classes(node);
        yield condition.holds(
            name -> classes.contains(schema.labels().iri(name)), !classes.isEmpty());
      }
      case Relationship relationship -> condition.holds(type(relationship)::equals, true);
    };
  }

  public String type(Relationship relationship) {
    return schema.types().name((Term.Iri) relationship.triple().predicate());
  }

  public Value property(Entity entity, String key) {
    Value value = values(holders(live(entity)), wordId(schema.keys().iri(key)));
    return value.isNull() ? Diagram.properties(entity, this).getOrDefault(key, value) : value;
  }

  public Fields properties(Entity entity) {
    SortedMap<String, Value> properties = new TreeMap<>();
    long[] holders = holders(live(entity));
    for (long holder : holders) {
      for (long predicate : graph.predicatesOf(holder, Direction.FORWARD)) {
        // A later or an abandoned change may have listed a predicate that this graph lacks.
        if (predicate < graph.dictionary().size()
            && word(predicate) instanceof Term.Iri key
            && !Mapping.isReserved(key)) {
          Value value = values(holders, predicate);
          if (!value.isNull()) {
            properties.put(schema.keys().name(key), value);
          }
        }
      }
    }
    return new Fields(properties.isEmpty() ? Diagram.properties(entity, this) : properties);
  }

  /// The relationships that a triple of the graph stands for.
  public List<Relationship> relationships(Term.TripleTerm triple) {
    if (!hasParallels(triple.predicate())) {
      return List.of(new Relationship(triple, null));
    }
    List<Relationship> all =
        reifiers(triple)
            .mapToObj(this::term)
            .map(reifier -> new Relationship(triple, Mapping.isParallel(reifier) ? reifier : null))
            .distinct()
            .toList();
    return all.isEmpty() ? List.of(new Relationship(triple, null)) : all;
  }

  /// The relationship of a triple that has a holder, as [Holders#of] gives them.
  public Relationship relationship(Term.TripleTerm triple, Term holder) {
    return new Relationship(
        triple, Mapping.isParallel(holder) && hasParallels(triple.predicate()) ? holder : null);
  }

  private boolean hasParallels(Term type) {
    return neighbours(wordId(type), wordId(Mapping.HAS_PARALLELS), Direction.FORWARD).size() > 0;
  }

  /// The relationships that a triple stands for: none, if the graph lacks it.
  public List<Relationship> existing(Term.TripleTerm triple) {
    return contains(triple) ? relationships(triple) : List.of();
  }

  public boolean contains(Term.TripleTerm triple) {
    long object = id(triple.object());
    return object != Dictionary.NONE
        && neighbours(id(triple.subject()), wordId(triple.predicate()), Direction.FORWARD)
                .countWithin(IdRanges.of(object, object + 1))
            > 0;
  }

  /// Tests, on one thread, whether a term has a label or a relationship, or has a property that is
  /// not a relationship's.
  public LongPredicate nodeTest() {
    Neighbours types =
        graph
            .adjacency(wordId(Mapping.RDF_TYPE), Direction.FORWARD, GraphScope.DEFAULT)
            .neighboursOneByOne();
    long[] node = new long[1];
    long[] start = new long[1];
    long[] end = new long[1];
    return id -> {
      node[0] = id;
      types.locate(node, 0, 1, start, end);
      return start[0] < end[0] || isUntypedNode(id);
    };
  }

  private boolean isUntypedNode(long id) {
    if (!isResource(id)) {
      return false;
    }
    boolean reifies = neighbours(id, wordId(Mapping.REIFIES), Direction.FORWARD).size() > 0;
    for (Direction direction : Direction.values()) {
      for (long predicate : graph.predicatesOf(id, direction)) {
        NeighbourList others = neighbours(id, predicate, direction);
        if (others.size() > 0
            && !Mapping.isReserved(word(predicate))
            && (!reifies || ids(others).anyMatch(this::isResource))) {
          return true;
        }
      }
    }
    return false;
  }

  public boolean isResource(long id) {
    if (id == Dictionary.NONE) {
      return false;
    }
    Kind.Category category = graph.kinds().get(graph.kinds().indexOf(id)).category();
    return category == Kind.Category.RECENT ? isResource(term(id)) : category.isResource();
  }

  public long id(Term term) {
    return graph.dictionary().find(term);
  }

  public Term term(long id) {
    return graph.dictionary().decoder().decode(id).toTerm();
  }

  private List<Term.Iri> classes(Node node) {
    if (Namespace.DIAGRAM.holds(node.term())) {
      return Diagram.label(node).map(schema.labels()::iri).stream().toList();
    }
    return ids(neighbours(id(live(node).term()), wordId(Mapping.RDF_TYPE), Direction.FORWARD))
        .mapToObj(this::word)
        .filter(type -> type instanceof Term.Iri && !type.equals(Mapping.NODE))
        .map(Term.Iri.class::cast)
        .toList();
  }

  private Term word(long id) {
    return hasOwnSchema() ? schema.word(id) : term(id);
  }

  private long wordId(Term word) {
    return hasOwnSchema() ? schema.wordId(word) : id(word);
  }

  @SuppressWarnings("ReferenceEquality") // Another state may number its terms differently.
  boolean hasOwnSchema() {
    return schema.graph() == graph;
  }

  private <T extends Entity> T live(T entity) {
    return live(entity, deleted);
  }

  static <T extends Entity> T live(T entity, Set<Entity> deleted) {
    if (!deleted.isEmpty() && deleted.contains(entity)) {
      throw new StatementException(
          StatementException.Reason.ENTITY_NOT_FOUND,
          "This statement has deleted " + Mapping.elementId(entity));
    }
    return entity;
  }

  private LongStream reifiers(Term.TripleTerm triple) {
    return ids(neighbours(id(triple), wordId(Mapping.REIFIES), Direction.BACKWARD));
  }

  /// The subjects of an entity's properties.
  private long[] holders(Entity entity) {
    return switch (entity) {
      case Node node -> new long[] {id(node.term())};
      case Relationship relationship when relationship.parallel() != null ->
          new long[] {id(Mapping.reifier(relationship))};
      case Relationship(Term.TripleTerm triple, Term _) ->
          hasParallels(triple.predicate())
              ? reifiers(triple).filter(reifier -> !Mapping.isParallel(term(reifier))).toArray()
              : reifiers(triple).toArray();
    };
  }

  /// The one value of a predicate, or a list of them if there are several, as RDF allows.
  private Value values(long[] holders, long predicate) {
    List<Value> values = new ArrayList<>(1);
    for (long holder : holders) {
      NeighbourList objects = neighbours(holder, predicate, Direction.FORWARD);
      for (long index = 0; index < objects.size(); index++) {
        if (!isResource(objects.get(index))) {
          Term object = term(objects.get(index));
          values.add(
              object instanceof Term.Literal literal
                      && ValueTerms.isTemporalOrBinary(literal.datatype())
                  ? Mapping.propertyValue(word(predicate), object)
                  : ValueTerms.toValue(object));
        }
      }
    }
    return asOne(values);
  }

  static Value asOne(List<Value> values) {
    values.sort(Values::order);
    return values.isEmpty()
        ? Null.NULL
        : values.size() == 1 ? values.getFirst() : new Items(values);
  }

  private NeighbourList neighbours(long source, long predicate, Direction direction) {
    return NeighbourList.of(
        graph.adjacency(predicate, direction, GraphScope.DEFAULT).neighboursOneByOne(), source);
  }

  private static LongStream ids(NeighbourList list) {
    return LongStream.range(0, list.size()).map(list::get);
  }

  static boolean isResource(Term term) {
    return term instanceof Term.Iri || term instanceof Term.BlankNode;
  }
}
