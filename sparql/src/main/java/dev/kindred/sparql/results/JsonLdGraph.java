package dev.kindred.sparql.results;

import dev.kindred.formats.output.ByteOutput;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Writes JSON-LD, with one node object for each triple. It is expanded, unless there are prefixes
/// to make a context of.
final class JsonLdGraph implements GraphWriter {
  /// A term is a prefix only if its IRI ends in a delimiter, and readers refuse a bare scheme.
  private static final Pattern NAMESPACE =
      Pattern.compile("(?![^:]*:(//|#)\\z)[^#]*(#|(#[^#]*)?[:/?@])");

  private final ByteOutput output;
  private final Abbreviations prefixes;
  private boolean started;

  /// Whether the context holds for the quad that is being written.
  private boolean compact;

  JsonLdGraph(ByteOutput output, Map<String, String> declared) {
    this.output = output;
    Set<String> schemes =
        declared.values().stream().map(JsonLdGraph::apparentPrefix).collect(Collectors.toSet());
    this.prefixes =
        new Abbreviations(
            declared,
            (prefix, namespace) ->
                !prefix.isEmpty()
                    && !schemes.contains(prefix)
                    && NAMESPACE.matcher(namespace).matches());
    output.write(
        prefixes.isEmpty()
            ? "["
            : prefixes.declared().entrySet().stream()
                .map(each -> '"' + each.getKey() + "\":\"" + each.getValue() + '"')
                .collect(Collectors.joining(",\n", "{\"@context\":{\n", "\n},\"@graph\":[")));
  }

  /// What a reader would take for the prefix of an IRI, as `urn` in `urn:a`, or else nothing.
  private static String apparentPrefix(String iri) {
    int colon = iri.indexOf(':');
    return colon < 0 || iri.startsWith("//", colon + 1) ? "" : iri.substring(0, colon);
  }

  @Override
  public void add(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    if (object.tag() == TermBuffer.TRIPLE) {
      throw new KindredException("JSON-LD cannot write triple terms. Ask for another format");
    }
    output.write(started ? ",\n{" : "\n{");
    started = true;
    compact =
        !prefixes.isEmpty()
            && Stream.of(subject, predicate, object, graph == null ? subject : graph)
                .noneMatch(this::looksCompact);
    if (!compact && !prefixes.isEmpty()) {
      output.write("\"@context\":null,");
    }
    if (graph != null) {
      id(graph);
      output.write(",\"@graph\":[{");
    }
    id(subject);
    output.write(",\"");
    iri(predicate);
    output.write("\":[{");
    if (object.tag() <= TermBuffer.IRI) {
      id(object);
    } else {
      value(object);
    }
    output.write(graph == null ? "}]}" : "}]}]}");
    output.endRow();
  }

  private boolean looksCompact(TermBuffer term) {
    return prefixes.declared().containsKey(apparentPrefix(iriOf(term)));
  }

  /// An IRI's text, a literal's datatype, or nothing.
  private static String iriOf(TermBuffer term) {
    return switch (term.toTerm()) {
      case Term.Iri(String iri) -> iri;
      case Term.Literal literal -> literal.datatype();
      case Term.BlankNode _, Term.TripleTerm _ -> "";
    };
  }

  private void id(TermBuffer resource) {
    output.write("\"@id\":\"");
    if (resource.tag() == TermBuffer.IRI) {
      iri(resource);
    } else {
      output.write("_:");
      TermSyntax.label(resource, output);
    }
    output.write('"');
  }

  /// Writes an IRI, or a literal's datatype.
  private void iri(TermBuffer term) {
    String name = compact ? prefixes.shorten(iriOf(term)) : null;
    if (name != null) {
      output.write(name);
    } else if (term.tag() == TermBuffer.IRI) {
      TermSyntax.text(term, Escaping.QUOTED, output);
    } else {
      TermSyntax.datatype(term, Escaping.QUOTED, output);
    }
  }

  private void value(TermBuffer literal) {
    output.write("\"@value\":\"");
    TermSyntax.text(literal, Escaping.QUOTED, output);
    if (literal.tag() == TermBuffer.TAGGED) {
      output.write("\",\"@language\":\"");
      TermSyntax.language(literal, Escaping.QUOTED, "\",\"@direction\":\"", output);
    } else if (literal.tag() > TermBuffer.TAGGED) {
      output.write("\",\"@type\":\"");
      iri(literal);
    }
    output.write('"');
  }

  @Override
  public void finish() {
    output.write(prefixes.isEmpty() ? "\n]\n" : "\n]}\n");
  }
}
