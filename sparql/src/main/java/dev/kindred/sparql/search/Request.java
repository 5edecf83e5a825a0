package dev.kindred.sparql.search;

import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What stands after `text:query`: some predicates, a string, and perhaps a limit and a language.
///
/// @param predicates none for all that are indexed
/// @param language as the index takes it: null for any, `none`, a tag, or the start of one and `*`
record Request(List<Term.Iri> predicates, String text, @Nullable String language, long limit) {
  static final long NO_LIMIT = Long.MAX_VALUE;

  private static final String FORM = "; write (predicate… \"search string\" limit \"lang:xx\")";

  /// Reads the members of the list, or throws what is wrong with them.
  static Request of(List<Term> members) {
    List<Term.Iri> predicates = leadingPredicates(members);
    int place = 0;
    while (place < members.size() && members.get(place) instanceof Term.Iri) {
      place++;
    }
    if (place == members.size()) {
      throw new KindredException("text:query has no search string" + FORM);
    }
    if (!(members.get(place) instanceof Term.Literal text
        && (text.isString() || !text.language().isEmpty()))) {
      throw new KindredException(
          "text:query searches for a string, and not for " + members.get(place) + FORM);
    }
    String language = null;
    Long limit = null;
    for (Term option : members.subList(place + 1, members.size())) {
      refuseUnsupported(option);
      if (limit == null && option instanceof Term.Literal number && isInteger(number)) {
        BigInteger value = new BigInteger(number.lexicalForm());
        limit = value.signum() < 0 || value.bitLength() > 63 ? NO_LIMIT : value.longValue();
      } else if (language == null && startsWith(option, "lang:")) {
        language = language(((Term.Literal) option).lexicalForm().substring("lang:".length()));
      } else {
        throw new KindredException("text:query does not expect " + option + " there" + FORM);
      }
    }
    // As in jena-text, the string's own tag comes first.
    return new Request(
        predicates,
        text.lexicalForm(),
        text.language().isEmpty() ? language : text.language().replaceFirst("--.*", ""),
        limit == null ? NO_LIMIT : limit);
  }

  /// The distinct predicates that a list starts with, up to a member that is not known.
  static List<Term.Iri> leadingPredicates(List<? extends @Nullable Term> members) {
    List<Term.Iri> predicates = new ArrayList<>();
    for (Term member : members) {
      if (!(member instanceof Term.Iri predicate)) {
        break;
      }
      if (!predicates.contains(predicate)) {
        predicates.add(predicate);
      }
    }
    return predicates;
  }

  private static void refuseUnsupported(Term option) {
    if (startsWith(option, "highlight:")) {
      throw new KindredException("The option highlight: of text:query is not supported");
    }
    if (startsWith(option, "graph:")) {
      throw new KindredException(
          "The option graph: of text:query is not supported; put the search inside GRAPH");
    }
  }

  private static String language(String tag) {
    if (!tag.matches("[a-zA-Z]++(?:-[a-zA-Z0-9]++)*+\\*?|\\*")) {
      throw new KindredException(
          "\"lang:"
              + tag
              + "\" of text:query names no language; write \"lang:en\" or \"lang:none\"");
    }
    return tag;
  }

  private static boolean isInteger(Term.Literal literal) {
    return (literal.datatype().equals(Vocabulary.XSD_INTEGER)
            || literal.datatype().equals(Vocabulary.XSD + "int")
            || literal.datatype().equals(Vocabulary.XSD + "long"))
        && literal.lexicalForm().matches("[-+]?[0-9]{1,100}");
  }

  private static boolean startsWith(Term term, String start) {
    return term instanceof Term.Literal literal
        && literal.isString()
        && literal.lexicalForm().startsWith(start);
  }
}
