package dev.kindred.gremlin.structure;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.store.term.Term;
import java.math.BigInteger;
import java.net.URLDecoder;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.jspecify.annotations.Nullable;

/// The ids of vertices and edges: strings, or a `Long` for a text that spells an integer which
/// JavaScript can hold. `3` and `'3'` are the same id.
public final class Ids {
  private static final String CHOSEN = Namespace.NODE.prefix() + ":";
  private static final long LARGEST_EXACT = (1L << 53) - 1;
  private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d{0,15}");
  private static final Pattern BARE_IRI = Pattern.compile("urn:\\S+|[a-z][a-z0-9+.-]*://\\S+");
  private static final Pattern TERM = Pattern.compile(BARE_IRI.pattern() + "|_:\\S+|<\\S+>");
  private static final Pattern EDGE =
      Pattern.compile("([^\\[\\]]*)-\\[([^\\[\\]]+)]->([^\\[\\]]*)");

  private Ids() {}

  /// The id of the vertex that a term is.
  public static Object ofVertex(Term term) {
    return typed(text(term));
  }

  /// The node that has an id, if the graph has it at all.
  public static Node node(String id) {
    return TERM.matcher(id).matches() ? new Node(spelled(id)) : chosen(id);
  }

  /// The node to which an import gives an id.
  static Node chosen(String id) {
    return new Node(new Term.Iri(CHOSEN + Namespace.encode(id)));
  }

  /// The text of an id, or of an element's, or null for what cannot be one.
  public static @Nullable String text(@Nullable Object id) {
    return switch (id) {
      case Element element -> text(element.id());
      case String text -> text;
      case Long _, Integer _, Short _, Byte _, BigInteger _, UUID _ -> String.valueOf(id);
      case Number number
          when Math.abs(number.doubleValue()) <= LARGEST_EXACT
              && number.doubleValue() == Math.rint(number.doubleValue()) ->
          Long.toString(number.longValue());
      case null, default -> null;
    };
  }

  /// Whether a user may give an id to a new element.
  static boolean isAllowed(@Nullable Object id) {
    return (id instanceof String || id instanceof Number) && text(id) != null;
  }

  static Object typed(String text) {
    if (text.length() <= 17 && INTEGER.matcher(text).matches()) {
      long number = Long.parseLong(text);
      if (Math.abs(number) <= LARGEST_EXACT) {
        return number;
      }
    }
    return text;
  }

  /// The id of an edge for which no user has chosen one, such as `1-[knows]->2`.
  static String ofEdge(Relationship relationship) {
    if (relationship.parallel() != null) {
      return Mapping.elementId(relationship);
    }
    Term.TripleTerm triple = relationship.triple();
    String type =
        Namespace.TYPE
            .name((Term.Iri) triple.predicate())
            .filter(name -> !TERM.matcher(name).matches())
            .orElseGet(() -> spelling(triple.predicate()));
    return escape(text(triple.subject()))
        + "-["
        + escape(type)
        + "]->"
        + escape(text(triple.object()));
  }

  /// The relationship that an id of the form `1-[knows]->2` spells.
  static Optional<Relationship> relationship(String id) {
    Matcher parts = EDGE.matcher(id);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String type = unescape(parts.group(2));
    return Optional.of(
        new Relationship(
            new Term.TripleTerm(
                node(unescape(parts.group(1))).term(),
                TERM.matcher(type).matches() ? spelled(type) : Namespace.TYPE.iri(type),
                node(unescape(parts.group(3))).term()),
            null));
  }

  private static String text(Term term) {
    if (term instanceof Term.Iri(String iri) && iri.startsWith(CHOSEN)) {
      try {
        String id = URLDecoder.decode(iri.substring(CHOSEN.length()), UTF_8);
        if (node(id).term().equals(term)) {
          return id;
        }
      } catch (IllegalArgumentException _) {
        // Loaded RDF may have any IRI, which then is its own id.
      }
    }
    return spelling(term);
  }

  private static String spelling(Term term) {
    return term instanceof Term.Iri(String iri)
        ? (iri.startsWith("urn:kindred:") || BARE_IRI.matcher(iri).matches())
            ? iri
            : "<" + iri + ">"
        : term.toString();
  }

  private static Term spelled(String text) {
    return text.startsWith("<")
        ? new Term.Iri(text.substring(1, text.length() - 1))
        : Mapping.identified(text);
  }

  private static String escape(String part) {
    return part.replace("%", "%25").replace("[", "%5B").replace("]", "%5D");
  }

  private static String unescape(String part) {
    return part.replace("%5D", "]").replace("%5B", "[").replace("%25", "%");
  }
}
