package dev.kindred.propertygraph.graph;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.QuadSink;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/// The triples that stand for nodes, relationships and properties.
///
/// A relationship is one triple, so that it is matched as fast as any. Its properties belong to an
/// RDF 1.2 reifier of that triple. Each further relationship between the same nodes is a reifier
/// with a name of a special form, and their predicate is marked, so that only patterns of such a
/// predicate need look for them.
public final class Mapping {
  public static final Term.Iri RDF_TYPE = new Term.Iri(Vocabulary.RDF_TYPE);
  public static final Term.Iri REIFIES = new Term.Iri(Vocabulary.RDF_REIFIES);

  /// The type that keeps a node without labels in the graph.
  public static final Term.Iri NODE = new Term.Iri("urn:kindred:Node");

  public static final Term.Iri HAS_PARALLELS = new Term.Iri(Vocabulary.HAS_PARALLELS);

  /// Gives the holder of a relationship the id that a Gremlin user has chosen for it.
  public static final Term.Iri ID = new Term.Iri("urn:kindred:id");

  /// Marks one of our keys as having values in a datatype that Cypher does not write, so that only
  /// searches under such a key need try more spellings.
  static final Term.Iri HAS_DATATYPE = new Term.Iri("urn:kindred:hasDatatype");

  /// Marks a key whose values have been given properties of their own, which belong to a reifier as
  /// a relationship's do.
  static final Term.Iri HAS_ANNOTATIONS = new Term.Iri("urn:kindred:hasAnnotations");

  static final String PARALLEL = Vocabulary.PARALLEL;
  static final String RELATIONSHIP = "urn:kindred:relationship:";

  /// Takes the triples to add or to remove.
  public interface Triples {
    void accept(Term subject, Term predicate, Term object);

    static Triples into(QuadSink sink) {
      TermBuffer[] buffers = {new TermBuffer(), new TermBuffer(), new TermBuffer()};
      return (subject, predicate, object) ->
          sink.add(
              buffers[0].set(subject), buffers[1].set(predicate), buffers[2].set(object), null);
    }
  }

  private Mapping() {}

  public static Node newNode() {
    return new Node(Namespace.NODE.iri(UUID.randomUUID().toString()));
  }

  public static void addNode(
      Term node, Collection<? extends Term> labels, Map<Term, Value> properties, Triples added) {
    (labels.isEmpty() ? List.of(NODE) : labels)
        .forEach(label -> added.accept(node, RDF_TYPE, label));
    addProperties(node, properties, added);
  }

  /// Adds a relationship beside those that its triple already stands for.
  public static Relationship addRelationship(
      Term.TripleTerm triple,
      List<Relationship> existing,
      Map<Term, Value> properties,
      Triples added) {
    existing.forEach(other -> added.accept(reifier(other), REIFIES, triple));
    return existing.isEmpty()
        ? add(new Relationship(triple, null), properties, added)
        : addParallel(triple, properties, added);
  }

  /// Adds a relationship that has a name of its own.
  static Relationship addParallel(
      Term.TripleTerm triple, Map<Term, Value> properties, Triples added) {
    added.accept(triple.predicate(), HAS_PARALLELS, Term.TRUE);
    return add(
        new Relationship(triple, new Term.Iri(PARALLEL + UUID.randomUUID())), properties, added);
  }

  private static Relationship add(
      Relationship relationship, Map<Term, Value> properties, Triples added) {
    Term.TripleTerm triple = relationship.triple();
    added.accept(triple.subject(), triple.predicate(), triple.object());
    if (relationship.parallel() != null || !properties.isEmpty()) {
      Term reifier = reifier(relationship);
      added.accept(reifier, REIFIES, triple);
      addProperties(reifier, properties, added);
    }
    return relationship;
  }

  /// The IRI that holds the properties which a relationship is given, and is its element id.
  public static Term reifier(Relationship relationship) {
    if (relationship.parallel() != null) {
      return relationship.parallel();
    }
    TermBuffer triple = new TermBuffer().set(relationship.triple());
    return new Term.Iri(
        RELATIONSHIP + UUID.nameUUIDFromBytes(Arrays.copyOf(triple.bytes(), triple.length())));
  }

  /// The term of the node that would have an element id.
  public static Term identified(String elementId) {
    return elementId.startsWith("_:")
        ? new Term.BlankNode(elementId.substring(2))
        : new Term.Iri(elementId);
  }

  public static String elementId(Entity entity) {
    Term term = entity instanceof Node node ? node.term() : reifier((Relationship) entity);
    return term instanceof Term.Iri(String iri) ? iri : term.toString();
  }

  static boolean isParallel(Term reifier) {
    return reifier instanceof Term.Iri(String iri) && iri.startsWith(PARALLEL);
  }

  /// Whether a predicate belongs to the mapping, and so is no type and no key.
  public static boolean isReserved(Term predicate) {
    return predicate.equals(RDF_TYPE)
        || predicate.equals(REIFIES)
        || predicate.equals(HAS_PARALLELS)
        || predicate.equals(ID)
        || predicate.equals(HAS_DATATYPE)
        || predicate.equals(HAS_ANNOTATIONS);
  }

  /// The object by which a key has a value.
  public static Term propertyTerm(Term key, Value value) {
    for (Value part : value instanceof Items items ? items.values() : List.of(value)) {
      if (!part.type().isStorable() || (part instanceof Value.Bytes && value instanceof Items)) {
        throw StatementException.mismatch(
            value instanceof Items ? "A list in a property" : "A property", part.type());
      }
    }
    return storedTerm(key, value);
  }

  static Term storedTerm(Term key, Value value) {
    Term term = ValueTerms.toTerm(value);
    return isText(key, term) ? ValueTerms.composite(value) : term;
  }

  /// The value that a key has by an object.
  public static Value propertyValue(Term key, Term object) {
    return object instanceof Term.Literal literal && isText(key, literal)
        ? new Text(literal.lexicalForm())
        : ValueTerms.toValue(object);
  }

  /// Whether a key's literals of a datatype are read as their text, though Cypher has a type for
  /// them. Queries of loaded RDF compare its dates with strings, so only our own keys have dates.
  public static boolean readsAsText(Term key, String datatype) {
    return ValueTerms.isTemporalOrBinary(datatype) && !Namespace.KEY.holds(key);
  }

  private static boolean isText(Term key, Term object) {
    return object instanceof Term.Literal literal && readsAsText(key, literal.datatype());
  }

  private static void addProperties(Term holder, Map<Term, Value> properties, Triples added) {
    properties.forEach((key, value) -> added.accept(holder, key, propertyTerm(key, value)));
  }
}
