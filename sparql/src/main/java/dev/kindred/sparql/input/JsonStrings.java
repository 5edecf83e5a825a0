package dev.kindred.sparql.input;

import com.apicatalog.jsonld.lang.Keywords;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/// Carries a document's strings through Titanium's expansion unharmed.
///
/// Titanium resolves IRIs with `java.net.URI`. That decodes `%20`, and where it cannot parse a
/// reference, Titanium puts the base in its place, which merges nodes. Nobody knows before
/// expansion which strings are IRIs, so all have such characters escaped. And each base gets a
/// fragment, which only a failed resolution keeps.
final class JsonStrings {
  /// Begins an escape. It is a letter without case, so a URI may have it, and so may a lowered tag.
  private static final char MARK = '\uA66E';

  /// Titanium cannot parse the empty reference either.
  private static final String EMPTY = "#" + MARK + "void";

  /// Stands for nothing. It pads `a:#b` and `a://`, which are too bare for a URI.
  private static final String FILLER = MARK + "fill";

  private static final String UNRESOLVED = "#" + MARK + "lost";
  private static final String AT = MARK + "0040";

  private JsonStrings() {}

  static String protectKey(String key) {
    StringBuilder safe = null;
    int fragment = key.indexOf('#');
    for (int index = 0; index < key.length(); index++) {
      char character = key.charAt(index);
      if (Character.isISOControl(character)
          || Character.isSpaceChar(character)
          || "\"<>\\^`{|}%[]".indexOf(character) >= 0
          || character == MARK
          || (character == '#' && index > fragment)) {
        safe = safe == null ? new StringBuilder().append(key, 0, index) : safe;
        safe.append(MARK).append(HexFormat.of().toHexDigits(character));
      } else if (safe != null) {
        safe.append(character);
      }
    }
    return safe == null ? key : safe.toString();
  }

  static String protectValue(String value, boolean inContext) {
    if (Keywords.matchForm(value) && !Keywords.contains(value)) {
      return AT + protectKey(value.substring(1));
    }
    String safe = protectKey(value);
    int rest = safe.indexOf(':') + 1;
    if (rest > 0 && safe.startsWith("#", rest)) {
      return safe.substring(0, rest) + FILLER + safe.substring(rest);
    }
    // In a context it may be a namespace, which must keep its last character.
    if (rest > 0 && !inContext && safe.length() == rest + 2 && safe.endsWith("//")) {
      return safe + FILLER;
    }

    return value.isEmpty() ? EMPTY : safe;
  }

  static String protectBase(String base) {
    return protectKey(base.contains("#") ? base.substring(0, base.indexOf('#')) : base)
        + UNRESOLVED;
  }

  static String restore(String safe) {
    if (safe.indexOf(MARK) < 0) {
      return safe;
    }
    String escaped = safe.replace(EMPTY, "").replace(UNRESOLVED, "").replace(FILLER, "");
    StringBuilder text = new StringBuilder();
    int done = 0;
    for (int mark; (mark = escaped.indexOf(MARK, done)) >= 0; done = mark + 5) {
      text.append(escaped, done, mark)
          .append((char) HexFormat.fromHexDigits(escaped, mark + 1, mark + 5));
    }
    return text.append(escaped, done, escaped.length()).toString();
  }

  /// Why an IRI that expansion gave is not what the document meant, if that is so.
  static @Nullable String fault(String safe) {
    if (safe.contains(AT)) {
      return "\""
          + restore(safe.substring(safe.indexOf(AT)))
          + "\" looks like a keyword, and is no IRI";
    }
    return safe.contains(UNRESOLVED)
        ? "an @id or a @type is neither an IRI nor a relative reference; is its prefix declared?"
        : null;
  }

  static boolean isNamespace(String iri) {
    return !iri.isEmpty() && ":/?#@".indexOf(iri.charAt(iri.length() - 1)) >= 0;
  }
}
