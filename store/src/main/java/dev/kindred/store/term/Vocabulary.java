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

  private Vocabulary() {}
}
