package dev.kindred.sparql;

import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.KindredException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.irix.IRIx;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.query.QueryParseException;
import org.apache.jena.query.Syntax;
import org.apache.jena.shared.JenaException;
import org.apache.jena.update.UpdateFactory;
import org.apache.jena.update.UpdateRequest;
import org.jspecify.annotations.Nullable;

/// Parses SPARQL with Jena, and reports what is wrong in one line.
final class SparqlParser {
  private static final Pattern PLACE =
      Pattern.compile("(?i),? ?(?:at |\\[)?line:? (\\d+), col(?:umn)?:? (\\d+)[\\].:]* *");
  private static final Pattern TOKEN =
      Pattern.compile("Encountered \" (?:<[A-Z_0-9]+>|\"[^ ]*\") \"(.*) \"\"");
  private static final Pattern UNDECLARED = Pattern.compile("Unresolved prefixed name: ([^:]*):");

  private SparqlParser() {}

  static Query parseQuery(String text, SparqlOptions options) {
    return parseQuery(text, options, Map::of);
  }

  /// `stored` gives the store's prefixes, and is asked only to word an error.
  static Query parseQuery(
      String text, SparqlOptions options, Supplier<Map<String, String>> stored) {
    return parse(
        text,
        options,
        stored,
        body ->
            QueryFactory.parse(
                new org.apache.jena.query.Query() {
                  @Override
                  public @Nullable IRIx getBase() {
                    return ExactBase.of(super.getBase());
                  }

                  // Jena refuses a graph that is named twice, which the standard allows.
                  @Override
                  public void addNamedGraphURI(String iri) {
                    if (!usesNamedGraphURI(iri)) {
                      super.addNamedGraphURI(iri);
                    }
                  }
                },
                body,
                options.base(),
                Syntax.syntaxSPARQL_12));
  }

  static UpdateRequest parseUpdate(String text, SparqlOptions options) {
    return parseUpdate(text, options, Map::of);
  }

  static UpdateRequest parseUpdate(
      String text, SparqlOptions options, Supplier<Map<String, String>> stored) {
    return parse(
        text,
        options,
        stored,
        body -> {
          UpdateRequest request =
              new UpdateRequest() {
                @Override
                public @Nullable IRIx getBase() {
                  return ExactBase.of(super.getBase());
                }
              };
          UpdateFactory.parse(request, body, options.base(), Syntax.syntaxSPARQL_12);
          return request;
        });
  }

  private static <T> T parse(
      String given,
      SparqlOptions options,
      Supplier<Map<String, String>> stored,
      Function<String, T> parser) {
    String text = given.startsWith("\uFEFF") ? given.substring(1) : given;
    JenaTerms.awaitJena();
    checkNesting(text, options.reading().maxNesting());
    try {
      return parseWithXpathPatterns(text, parser);
    } catch (JenaException e) {
      if (e.getCause() instanceof StackOverflowError) {
        throw new KindredException("The query is too long to parse", e);
      }
      throw describe(e, stored);
    } catch (StackOverflowError e) {
      // Jena checks the variables' scopes after parsing, and lets this through from there.
      throw new KindredException("The query is too long to parse", e);
    }
  }

  private static <T> T parseWithXpathPatterns(String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (JenaException e) {
      if (!XpathPatterns.isCauseOf(e)) {
        throw e;
      }
      return parser.apply(XpathPatterns.hide(text));
    }
  }

  private static SyntaxException describe(
      RuntimeException failure, Supplier<Map<String, String>> stored) {
    String message = Objects.toString(failure.getMessage(), failure.toString());
    List<String> lines =
        message.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    String cause = lines.isEmpty() ? message : lines.getFirst();
    int line = failure instanceof QueryParseException parse ? parse.getLine() : 0;
    int column = failure instanceof QueryParseException parse ? parse.getColumn() : 0;
    // The exception's own place is that of the last good token, and the message has the bad one's.
    Matcher place = PLACE.matcher(cause);
    if (place.find()) {
      line = Integer.parseInt(place.group(1));
      column = Integer.parseInt(place.group(2));
      cause = place.replaceFirst(" ").strip();
    }
    Matcher token = TOKEN.matcher(cause);
    if (token.lookingAt() || cause.startsWith("Encountered \"<EOF>\"")) {
      cause = "unexpected " + (token.lookingAt() ? "'" + token.group(1) + "'" : "end of text");
      if (lines.size() > 2 && lines.size() <= 8) {
        cause +=
            "; expected " + String.join(" or ", lines.subList(2, lines.size())).replace(" ...", "");
      }
    }
    Matcher undeclared = UNDECLARED.matcher(cause);
    if (undeclared.lookingAt()) {
      String prefix = undeclared.group(1);
      String namespace = KnownPrefixes.namespace(prefix, stored.get());
      cause +=
          ". Declare it first: PREFIX "
              + prefix
              + ": <"
              + Objects.requireNonNullElse(namespace, "...")
              + ">";
    }
    return new SyntaxException(line, column, cause);
  }

  /// Counts open brackets outside strings, IRIs and comments, before a recursive parser meets them.
  private static void checkNesting(String text, int limit) {
    int depth = 0;
    for (int index = 0; index < text.length(); index++) {
      char character = text.charAt(index);
      switch (character) {
        case '(', '[', '{' -> depth++;
        case ')', ']', '}' -> depth--;
        default -> {
          if (text.startsWith("<<", index) || text.startsWith(">>", index)) {
            depth += character == '<' ? 1 : -1;
            index++;
          } else {
            index = skipQuoted(text, index);
          }
        }
      }
      if (depth > limit) {
        String before = text.substring(0, index + 1);
        throw new SyntaxException(
            (int) before.lines().count(),
            index - before.lastIndexOf('\n'),
            "nesting is deeper than the limit of " + limit + " levels (--max-nesting)");
      }
    }
  }

  /// The last index of the string, IRI, comment or escape that starts at an index, or else that
  /// index.
  static int skipQuoted(String text, int index) {
    return switch (text.charAt(index)) {
      case '\\' -> index + 1;
      case '#' -> skipWhile(text, index, each -> each != '\n' && each != '\r');
      case '"', '\'' -> skipString(text, index);
      case '<' -> {
        int end = skipWhile(text, index + 1, each -> each > ' ' && "<>\"{}|^`".indexOf(each) < 0);
        yield text.startsWith(">", end) ? end : index;
      }
      default -> index;
    };
  }

  static int skipWhile(String text, int start, IntPredicate skipped) {
    int index = start;
    while (index < text.length() && skipped.test(text.charAt(index))) {
      index++;
    }
    return index;
  }

  /// The index of a string's last quote.
  private static int skipString(String text, int start) {
    String triple = String.valueOf(text.charAt(start)).repeat(3);
    String quote = text.startsWith(triple, start) ? triple : triple.substring(2);
    int index = start + quote.length();
    while (index < text.length() && !text.startsWith(quote, index)) {
      index += text.charAt(index) == '\\' ? 2 : 1;
    }
    return index + quote.length() - 1;
  }
}
