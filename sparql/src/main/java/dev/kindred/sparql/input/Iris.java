package dev.kindred.sparql.input;

/// What makes an IRI fit to store: a scheme, and no character that RDF's syntaxes cannot write.
public final class Iris {
  static final String FORBIDDEN = "<>\"{}|^`\\";

  private Iris() {}

  public static boolean isAbsolute(String iri) {
    return hasScheme(iri) && forbiddenCharacter(iri) < 0;
  }

  static boolean hasScheme(String iri) {
    int end = 0;
    while (end < iri.length() && isSchemeCharacter(iri.charAt(end), end == 0)) {
      end++;
    }
    return end > 0 && iri.startsWith(":", end);
  }

  static boolean isSchemeCharacter(int character, boolean first) {
    int lower = character | 0x20;
    return (lower >= 'a' && lower <= 'z')
        || (!first
            && ((character >= '0' && character <= '9')
                || character == '+'
                || character == '-'
                || character == '.'));
  }

  /// The first character that no IRI may have, or -1.
  static int forbiddenCharacter(String iri) {
    for (int index = 0; index < iri.length(); index++) {
      char character = iri.charAt(index);
      if (character <= ' ' || FORBIDDEN.indexOf(character) >= 0) {
        return character;
      }
    }
    return -1;
  }
}
