package dev.kindred.sparql.input;

import dev.kindred.store.KindredException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/// The syntaxes that can be read.
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
public enum RdfFormat {
  NTRIPLES(List.of("nt", "ntriples", "n-triples"), List.of("application/n-triples", "text/plain")),
  NQUADS(List.of("nq", "nquads", "n-quads"), List.of("application/n-quads", "text/x-nquads")),
  TURTLE(List.of("ttl", "turtle", "n3"), List.of("text/turtle", "application/x-turtle", "text/n3")),
  TRIG(List.of("trig"), List.of("application/trig", "application/x-trig")),
  RDFXML(
      List.of("rdf", "rdfxml", "rdf/xml", "owl", "xml"),
      List.of("application/rdf+xml", "application/xml")),
  JSONLD(List.of("jsonld", "json-ld", "json"), List.of("application/ld+json", "application/json"));

  static final String CHOICES = "nt, nq, ttl, trig, rdf or jsonld";

  private final List<String> names;
  private final List<String> mediaTypes;

  RdfFormat(List<String> names, List<String> mediaTypes) {
    this.names = names;
    this.mediaTypes = mediaTypes;
  }

  public String mediaType() {
    return mediaTypes.getFirst();
  }

  /// The format of a name or an extension, in any letter case.
  public static RdfFormat named(String name) {
    return find(format -> format.names, name)
        .orElseThrow(
            () -> new KindredException("There is no format '" + name + "'. Use " + CHOICES));
  }

  public static Optional<RdfFormat> ofMediaType(String mediaType) {
    return find(format -> format.mediaTypes, mediaType);
  }

  /// The format that a file's extension says, after any for compression.
  public static Optional<RdfFormat> ofFileName(String fileName) {
    String name = fileName.toLowerCase(Locale.ROOT).replaceFirst("\\.(gz|bz2|xz|zst)$", "");
    return name.contains(".")
        ? find(format -> format.names, name.substring(name.lastIndexOf('.') + 1))
        : Optional.empty();
  }

  boolean isLineBased() {
    return this == NTRIPLES || this == NQUADS;
  }

  private static Optional<RdfFormat> find(Function<RdfFormat, List<String>> keys, String key) {
    return Stream.of(values())
        .filter(format -> keys.apply(format).contains(key.toLowerCase(Locale.ROOT)))
        .findFirst();
  }
}
