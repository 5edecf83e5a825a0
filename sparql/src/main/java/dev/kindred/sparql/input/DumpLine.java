package dev.kindred.sparql.input;

import dev.kindred.formats.text.Fault;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermCheck;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.graph.NodeFactory;
import org.jspecify.annotations.Nullable;

/// Reads a line that `dump` wrote, and takes its terms as they stand. Release 1 stored terms that
/// N-Quads has no syntax for, such as the tag `en_US`, and so no parser of the standard reads them.
final class DumpLine {
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u\\p{XDigit}{4}|[tbnrf\"\\\\])");
  private static final Pattern CODE_UNIT = Pattern.compile("\\\\u\\p{XDigit}{4}");

  /// Release 1 wrote a tag unescaped, even with a space in it, so only what follows can end one.
  private static final Pattern AFTER_TAG = Pattern.compile(" (?:\\.|<|_:|\\)>>)");

  private final Document document;
  private final String line;
  private int position;

  private DumpLine(Document document, String line) {
    this.document = document;
    this.line = line;
  }

  /// A line's three or four terms, or null if it is not laid out as `dump` does it.
  static @Nullable List<Term> parse(Document document, String line) {
    DumpLine reader = new DumpLine(document, line);
    List<Term> terms = reader.terms(".", 0);
    return terms != null
            && reader.position == line.length()
            && (terms.size() == 3 || (terms.size() == 4 && document.format() == RdfFormat.NQUADS))
            && isResource(terms.get(0))
            && terms.get(1) instanceof Term.Iri
            && (terms.size() == 3 || isResource(terms.get(3)))
        ? terms
        : null;
  }

  private static boolean isResource(Term term) {
    return term instanceof Term.Iri || term instanceof Term.BlankNode;
  }

  private @Nullable List<Term> terms(String end, int depth) {
    if (depth > document.options().maxNesting()) {
      throw Fault.nestedTooDeeply(0, position + 1, document.options().maxNesting());
    }
    List<Term> terms = new ArrayList<>();
    while (!skip(end)) {
      Term term = term(depth);
      if (term == null || !skip(" ")) {
        return null;
      }
      terms.add(term);
    }
    return terms;
  }

  private @Nullable Term term(int depth) {
    if (skip("<<( ")) {
      List<Term> parts = terms(")>>", depth + 1);
      return parts == null || parts.size() != 3
          ? null
          : new Term.TripleTerm(parts.get(0), parts.get(1), parts.get(2));
    }
    if (skip("_:")) {
      String label = upTo(line.indexOf(' ', position), CODE_UNIT);
      return label == null ? null : new Term.BlankNode(document.blankLabel(label));
    }
    if (skip("\"")) {
      return literal();
    }
    String iri = iri();
    return iri == null ? null : new Term.Iri(iri);
  }

  private @Nullable Term literal() {
    int close = position;
    while (close < line.length() && line.charAt(close) != '"') {
      close += line.charAt(close) == '\\' ? 2 : 1;
    }
    String text = upTo(close, ESCAPE);
    if (text == null || !skip("\"")) {
      return null;
    }
    if (skip("^^")) {
      String datatype = iri();
      return datatype == null ? null : Term.Literal.typed(text, datatype);
    }
    if (!skip("@")) {
      return Term.Literal.string(text);
    }
    Matcher after = AFTER_TAG.matcher(line);
    if (!after.find(position) || after.start() == position) {
      return null;
    }
    String tag = unescape(line.substring(position, after.start()), CODE_UNIT);
    position = after.start();
    // A well-formed tag gets the letter case that every other reader gives it.
    return TermCheck.isLanguage(tag)
        ? JenaTerms.toTerm(NodeFactory.createLiteralLang(text, tag))
        : Term.Literal.tagged(text, tag);
  }

  private @Nullable String iri() {
    String iri = skip("<") ? upTo(line.indexOf('>', position), CODE_UNIT) : null;
    return iri != null && skip(">") ? iri : null;
  }

  /// The text up to an index, or null if there is none or it has an escape that `dump` never
  /// writes.
  private @Nullable String upTo(int end, Pattern escapes) {
    if (end < 0 || end > line.length()) {
      return null;
    }
    String text = line.substring(position, end);
    position = end;
    return escapes.matcher(text).replaceAll("").contains("\\") ? null : unescape(text, escapes);
  }

  private static String unescape(String text, Pattern escapes) {
    return escapes
        .matcher(text)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    escape.group().charAt(1) == 'u'
                        ? Character.toString(HexFormat.fromHexDigits(escape.group(), 2, 6))
                        : escape.group().translateEscapes()));
  }

  private boolean skip(String expected) {
    boolean found = line.startsWith(expected, position);
    position += found ? expected.length() : 0;
    return found;
  }
}
