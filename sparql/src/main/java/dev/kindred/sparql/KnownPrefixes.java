package dev.kindred.sparql;

import static java.util.Map.entry;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The prefixes that people often leave undeclared, because other tools declare them. They word a
/// query's error, and shorten a command's arguments. A query must still declare them.
public final class KnownPrefixes {
  private static final Map<String, String> NAMESPACES =
      Map.ofEntries(
          entry("afn", "http://jena.apache.org/ARQ/function#"),
          entry("dbo", "http://dbpedia.org/ontology/"),
          entry("dbp", "http://dbpedia.org/property/"),
          entry("dbr", "http://dbpedia.org/resource/"),
          entry("dc", "http://purl.org/dc/elements/1.1/"),
          entry("dcat", "http://www.w3.org/ns/dcat#"),
          entry("dct", "http://purl.org/dc/terms/"),
          entry("dcterms", "http://purl.org/dc/terms/"),
          entry("fn", "http://www.w3.org/2005/xpath-functions#"),
          entry("foaf", "http://xmlns.com/foaf/0.1/"),
          entry("geo", "http://www.opengis.net/ont/geosparql#"),
          entry("list", "http://jena.apache.org/ARQ/list#"),
          entry("math", "http://www.w3.org/2005/xpath-functions/math#"),
          entry("org", "http://www.w3.org/ns/org#"),
          entry("owl", "http://www.w3.org/2002/07/owl#"),
          entry("prov", "http://www.w3.org/ns/prov#"),
          entry("qb", "http://purl.org/linked-data/cube#"),
          entry("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
          entry("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
          entry("schema", "http://schema.org/"),
          entry("sd", "http://www.w3.org/ns/sparql-service-description#"),
          entry("sh", "http://www.w3.org/ns/shacl#"),
          entry("skos", "http://www.w3.org/2004/02/skos/core#"),
          entry("text", "http://jena.apache.org/text#"),
          entry("time", "http://www.w3.org/2006/time#"),
          entry("vcard", "http://www.w3.org/2006/vcard/ns#"),
          entry("void", "http://rdfs.org/ns/void#"),
          entry("wd", "http://www.wikidata.org/entity/"),
          entry("wdt", "http://www.wikidata.org/prop/direct/"),
          entry("xsd", "http://www.w3.org/2001/XMLSchema#"));

  private KnownPrefixes() {}

  /// The namespace that a store's own prefixes give a name, or else the usual one.
  public static @Nullable String namespace(String prefix, Map<String, String> stored) {
    return stored.getOrDefault(prefix, NAMESPACES.get(prefix));
  }
}
