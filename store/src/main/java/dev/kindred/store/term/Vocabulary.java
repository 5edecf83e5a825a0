package dev.kindred.store.term;

/// The IRIs that the store itself gives a meaning to.
public final class Vocabulary {
  public static final String RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
  public static final String XSD = "http://www.w3.org/2001/XMLSchema#";

  public static final String RDF_REIFIES = RDF + "reifies";
  public static final String RDF_TYPE = RDF + "type";
  public static final String RDF_LANG_STRING = RDF + "langString";
  public static final String RDF_DIR_LANG_STRING = RDF + "dirLangString";
  public static final String XSD_STRING = XSD + "string";
  public static final String XSD_BOOLEAN = XSD + "boolean";
  public static final String XSD_INTEGER = XSD + "integer";
  public static final String XSD_DECIMAL = XSD + "decimal";
  public static final String XSD_FLOAT = XSD + "float";
  public static final String XSD_DOUBLE = XSD + "double";
  public static final String XSD_DATE = XSD + "date";
  public static final String XSD_DATE_TIME = XSD + "dateTime";

  /// What the IRIs start with by which a property graph is stored.
  public static final String OWN = "urn:kindred:";

  public static final String OWN_KEY = OWN + "property:";

  /// The datatype of a value that has parts, in JSON.
  public static final String COMPOSITE = OWN + "value";

  /// Marks a predicate of which one triple may stand for several relationships.
  public static final String HAS_PARALLELS = OWN + "hasParallels";

  /// What the reifier of each further such relationship starts with.
  public static final String PARALLEL = OWN + "parallel:";

  private Vocabulary() {}
}
