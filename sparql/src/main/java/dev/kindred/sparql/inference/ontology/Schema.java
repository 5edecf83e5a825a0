package dev.kindred.sparql.inference.ontology;

import dev.kindred.store.term.Vocabulary;

/// The IRIs in which axioms are written.
public final class Schema {
  public static final String RDFS = "http://www.w3.org/2000/01/rdf-schema#";
  public static final String OWL = "http://www.w3.org/2002/07/owl#";

  public static final String SUB_CLASS_OF = RDFS + "subClassOf";
  public static final String SUB_PROPERTY_OF = RDFS + "subPropertyOf";
  public static final String DOMAIN = RDFS + "domain";
  public static final String RANGE = RDFS + "range";
  public static final String EQUIVALENT_CLASS = OWL + "equivalentClass";
  public static final String EQUIVALENT_PROPERTY = OWL + "equivalentProperty";
  public static final String INVERSE_OF = OWL + "inverseOf";
  public static final String SYMMETRIC = OWL + "SymmetricProperty";
  public static final String TRANSITIVE = OWL + "TransitiveProperty";
  public static final String INTERSECTION_OF = OWL + "intersectionOf";
  public static final String UNION_OF = OWL + "unionOf";
  public static final String ON_PROPERTY = OWL + "onProperty";
  public static final String SOME_VALUES_FROM = OWL + "someValuesFrom";
  public static final String HAS_VALUE = OWL + "hasValue";
  public static final String THING = OWL + "Thing";

  static final String FIRST = Vocabulary.RDF + "first";
  static final String REST = Vocabulary.RDF + "rest";
  static final String NIL = Vocabulary.RDF + "nil";

  private Schema() {}
}
