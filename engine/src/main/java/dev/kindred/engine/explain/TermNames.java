package dev.kindred.engine.explain;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Scope;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/// Writes terms and kinds briefly, with some prefixes.
public record TermNames(Map<String, String> prefixes) {
  private static final int MAX_SIGNATURE = 3;

  public String of(Term term) {
    return switch (term) {
      case Term.Iri(String iri) -> iri.equals(Vocabulary.RDF_TYPE) ? "a" : shorten(iri);
      case Term.Literal literal when literal.datatype().equals(Vocabulary.XSD_INTEGER) ->
          literal.lexicalForm();
      case Term.Literal literal when !literal.isString() && literal.language().isEmpty() ->
          '"' + literal.lexicalForm() + "\"^^" + shorten(literal.datatype());
      case Term.Literal _, Term.BlankNode _, Term.TripleTerm _ -> term.toString();
    };
  }

  public String of(Expression expression) {
    return Expressions.describe(expression, this::of);
  }

  public String of(Edge edge) {
    String triple = of(edge.subject()) + " " + of(edge.predicate()) + " " + of(edge.object());
    return edge.scope() instanceof Scope.Each each ? triple + " in " + each.graph() : triple;
  }

  /// A kind by its types, by its predicates if it has no type, or by its datatype.
  public String of(Kind kind, Dictionary dictionary) {
    Dictionary.Decoder decoder = dictionary.decoder();
    List<String> members = new ArrayList<>();
    for (long id : kind.signature()) {
      members.add(members.size() < MAX_SIGNATURE ? of(decoder.decode(id).toTerm()) : "…");
      if (members.size() > MAX_SIGNATURE) {
        break;
      }
    }
    return switch (kind.category()) {
      case TYPED -> String.join(" & ", members);
      case UNTYPED -> "untyped {" + String.join(" ", members) + "}";
      case GENERIC -> "generic";
      case RECENT -> "recently added";
      case TAGGED -> "language-tagged string";
      case TRIPLE_TERM -> "triple term";
      case STRING, NUMBER, TIME, LITERAL ->
          kind.datatype().isEmpty() ? "literal" : shorten(kind.datatype());
    };
  }

  private String shorten(String iri) {
    String best =
        iri.startsWith(Vocabulary.XSD)
                && prefixes.getOrDefault("xsd", Vocabulary.XSD).equals(Vocabulary.XSD)
            ? "xsd:" + iri.substring(Vocabulary.XSD.length())
            : "<" + iri + ">";
    for (Map.Entry<String, String> prefix : prefixes.entrySet()) {
      if (iri.startsWith(prefix.getValue())) {
        String name = prefix.getKey() + ":" + iri.substring(prefix.getValue().length());
        // The map may have no order, so a tie goes by the text.
        boolean better =
            name.length() < best.length()
                || (name.length() == best.length() && name.compareTo(best) < 0);
        best = better && name.indexOf('/') < 0 ? name : best;
      }
    }

    return best;
  }
}
