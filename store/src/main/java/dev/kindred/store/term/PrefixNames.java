package dev.kindred.store.term;

import java.util.HashSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/// Which prefixes the writers of results may use.
public final class PrefixNames {
  private static final String LETTERS =
      "A-Za-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D"
          + "\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFC";
  private static final String INNER = LETTERS + "_0-9\\u00B7\\u0300-\\u036F\\u203F-\\u2040.\\-";

  /// Turtle's `PN_PREFIX` and `PN_LOCAL`, without escapes and within the basic plane.
  private static final Pattern PREFIX =
      Pattern.compile("(?:[" + LETTERS + "][" + INNER + "]*+(?<!\\.))?");

  private static final Pattern LOCAL =
      Pattern.compile("(?:[" + LETTERS + "_0-9][" + INNER + "]*+(?<!\\.))?");

  private PrefixNames() {}

  /// Whether Turtle can declare a prefix, so that a reader gets the same namespace back.
  public static boolean isWritable(String prefix, String namespace) {
    return PREFIX.matcher(prefix).matches()
        && TermCheck.isIri(namespace)
        && namespace.codePoints().noneMatch(each -> Character.getType(each) == Character.SURROGATE);
  }

  /// Whether the end of an IRI can follow a prefix in Turtle as it is.
  public static boolean isLocalName(String iri, int start) {
    for (int index = start; index < iri.length(); index++) {
      char character = iri.charAt(index);
      if (character >= 0x80 || character == '-' || character == '.') {
        return LOCAL.matcher(iri).region(start, iri.length()).matches();
      }
      if (character != '_' && !Character.isLetterOrDigit(character)) {
        return false;
      }
    }
    return true;
  }

  /// A query's own prefixes, and those of a store whose name and namespace the query leaves free.
  public static Map<String, String> merge(Map<String, String> stored, Map<String, String> own) {
    if (stored.isEmpty()) {
      return own;
    }
    Map<String, String> merged = new TreeMap<>(stored);
    merged.values().removeAll(new HashSet<>(own.values()));
    merged.putAll(own);
    return merged;
  }
}
