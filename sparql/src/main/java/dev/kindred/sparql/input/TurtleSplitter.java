package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Finds where the statements of Turtle or TriG end, and reads what later ones depend on:
/// directives, and the starts and ends of graph blocks. It is the one step that goes through a
/// document in order, so within a statement it only steps over IRIs, strings and comments.
///
/// It stops where the text runs out, or at what it is not sure of, and does not tell the two apart.
final class TurtleSplitter {
  private static final int STOP = TurtleTerms.DECLINED;

  /// Jena reads from a declined statement to the end of its run, so runs are short.
  private static final int RUN_BYTES = 1 << 12;

  /// A prefix that changes between statements copies the table, which must stay cheap.
  private static final int MOST_COPIED_PREFIXES = 512;

  private static final int STATEMENT = 1;
  private static final int IRI = 2;
  private static final int STRING = 4;
  private static final int COMMENT = 8;
  private static final byte[] STOPS = new byte[256];

  static {
    stopAt(STATEMENT, "\0<\"'#\\.{|}");
    stopAt(IRI, "\0\n\r>");
    stopAt(STRING, "\0\n\r\"'\\");
    stopAt(COMMENT, "\0\n\r");
  }

  /// Whole statements of triples, with nothing else between them.
  record Run(int start, int end, TurtleScope scope) {}

  private final boolean hasBlocks;
  private final int maxTermBytes;
  private final DeclaredPrefixes declared;
  private final TurtleTerms terms;
  private TurtleScope scope;

  /// Whether a run has the scope's table of prefixes, so that it must not change.
  private boolean prefixesShared;

  private byte[] text = {};
  private int limit;
  private boolean isLast;
  private List<Run> runs = new ArrayList<>();

  TurtleSplitter(Document document, DeclaredPrefixes declared) {
    this.hasBlocks = document.format() == RdfFormat.TRIG;
    this.maxTermBytes = document.options().maxTermBytes();
    this.declared = declared;
    this.terms = new TurtleTerms(document);
    this.scope = new TurtleScope(new PrefixTable(), document.base(), "", null);
  }

  private static void stopAt(int token, String characters) {
    characters.chars().forEach(each -> STOPS[each] = (byte) (STOPS[each] | token));
  }

  /// The scope at the place where [#split] stopped.
  TurtleScope scope() {
    return scope;
  }

  /// Adds the runs at the start of a text to `found`, and returns how far it came.
  ///
  /// @param length where the zeros start that follow the text
  /// @param last whether the document ends there, in which case it must end with a line break
  int split(byte[] bytes, int length, boolean last, List<Run> found) {
    text = bytes;
    limit = length;
    isLast = last;
    runs = found;
    for (int position = 0; ; ) {
      terms.reset(text, scope);
      int start = terms.skipSpace(position);
      if (start == limit) {
        return last && !scope.isInBlock() ? limit : position;
      }
      int end = element(position, start);
      if (end == STOP) {
        return position;
      }
      position = end;
    }
  }

  private int element(int previousEnd, int start) {
    // Jena takes a triple term for a whole statement, with no dot after it.
    if (text[start] == '#'
        || (text[start] == '<' && text[start + 1] == '<' && text[start + 2] == '(')) {
      return STOP;
    }
    if (text[start] == '@' || isDirective(start)) {
      return scope.isInBlock() ? STOP : directive(start);
    }
    int last = terminator(start);
    if (last == STOP) {
      return STOP;
    }
    if (text[last] == '{') {
      return scope.isInBlock() || !openBlock(start, last) ? STOP : last + 1;
    }
    boolean closes = text[last] == '}';
    if (closes && !mayClose(last)) {
      return STOP;
    }
    if (!closes || last > start) {
      addRun(previousEnd, last + 1);
    }
    scope = closes ? scope.withBlock("", null) : scope;
    return last + 1;
  }

  /// Jena has its own words for two closing braces, so it must see both.
  private boolean mayClose(int brace) {
    int next = terms.skipSpace(brace + 1);
    return scope.isInBlock() && text[next] != '}' && text[next] != '#' && (next < limit || isLast);
  }

  private void addRun(int start, int end) {
    Run before = runs.isEmpty() ? null : runs.getLast();
    if (before != null
        && before.end() == start
        && text[start - 1] == '.'
        && end - before.start() <= RUN_BYTES) {
      runs.set(runs.size() - 1, new Run(before.start(), end, scope));
    } else {
      runs.add(new Run(start, end, scope));
    }
    prefixesShared = true;
  }

  /// Where the next dot between statements is, or the next brace of a graph block.
  private int terminator(int start) {
    int position = start;
    while (position != STOP) {
      position = TermBytes.scan(text, position, STOPS, STATEMENT);
      if (position + 1 >= limit) {
        return STOP;
      }
      byte found = text[position];
      byte next = text[position + 1];
      if (terms.isDot(position) || (hasBlocks && (found == '}' || (found == '{' && next != '|')))) {
        return position;
      }
      position =
          switch (found) {
            case '.' ->
                isDirective(position + 1) && !isInName(start, position) ? STOP : position + 1;
            case '<' -> next == '<' ? position + 2 : afterIri(position);
            case '"', '\'' -> afterLiteral(position);
            case '#' -> afterComment(position);
            case '\\' -> position + 2;
            case '{' -> position + (next == '|' ? 2 : 1);
            case '|' -> position + (next == '}' ? 2 : 1);
            default -> STOP;
          };
    }
    return STOP;
  }

  private int afterIri(int start) {
    int end = TermBytes.scan(text, start, STOPS, IRI);
    return text[end] == '>' ? end + 1 : STOP;
  }

  private int afterComment(int start) {
    int end = TermBytes.scan(text, start, STOPS, COMMENT);
    return text[end] == 0 ? STOP : end;
  }

  private int afterLiteral(int start) {
    int quotes = terms.isTripled(start) ? 3 : 1;
    int position = TermBytes.scan(text, start + quotes, STOPS, STRING);
    while (text[position] != text[start] || (quotes == 3 && !terms.isTripled(position))) {
      byte stop = text[position];
      if (position + 1 >= limit || (quotes == 1 && (stop == '\n' || stop == '\r'))) {
        return STOP;
      }
      position = TermBytes.scan(text, position + (stop == '\\' ? 2 : 1), STOPS, STRING);
    }
    position += quotes;
    if (text[position] == '@') {
      while (!MalformedTermFilter.endsTag(text[position] & 0xFF)) {
        position++;
      }
    }
    return position;
  }

  /// Whether a dot surely stands within a name, as in `e:data.base`.
  private boolean isInName(int start, int dot) {
    for (int position = dot - 1; position >= start; position--) {
      if (position > start && text[position - 1] == '\\') {
        position--;
      } else if (text[position] == ':'
          || text[position] == '\\'
          || !TurtleTerms.continuesName(text[position])) {
        return text[position] == ':' && text[position + 1] != '-' && text[position + 1] != '.';
      }
    }
    return false;
  }

  private boolean isDirective(int start) {
    return isWord(start, "prefix") || isWord(start, "base") || isWord(start, "version");
  }

  /// Whether a keyword stands here, in any case.
  private boolean isWord(int start, String word) {
    for (int index = 0; index < word.length(); index++) {
      if ((text[start + index] | 0x20) != word.charAt(index)) {
        return false;
      }
    }
    return !TurtleTerms.continuesName(text[start + word.length()]);
  }

  private int directive(int start) {
    boolean dotted = text[start] == '@';
    int word = dotted ? start + 1 : start;
    for (String name : List.of("prefix", "base", "version")) {
      if (dotted ? terms.isKeyword(word, name) : isWord(word, name)) {
        int argument = terms.skipSpace(word + name.length());
        return switch (name) {
          case "prefix" -> prefix(argument, dotted);
          case "base" -> base(argument, dotted);
          default -> version(argument, dotted);
        };
      }
    }
    return STOP;
  }

  private int directiveEnd(int argumentEnd, boolean dotted) {
    if (argumentEnd == STOP || !dotted) {
      return argumentEnd < limit ? argumentEnd : STOP;
    }
    int dot = terms.skipSpace(argumentEnd);
    return dot + 1 < limit && terms.isDot(dot) ? dot + 1 : STOP;
  }

  private int prefix(int start, boolean dotted) {
    int colon = terms.prefixEnd(start);
    if (text[colon] != ':'
        || (colon > start
            && (!TermCheck.isSchemeCharacter(text[start], true) || text[colon - 1] == '.'))) {
      return STOP;
    }
    TermBuffer iri = new TermBuffer();
    int end = directiveEnd(bracketedIri(terms.skipSpace(colon + 1), iri), dotted);
    if (end == STOP) {
      return STOP;
    }
    byte[] name = Arrays.copyOfRange(text, start, colon);
    byte[] namespace = Arrays.copyOfRange(iri.bytes(), 1, iri.length());
    if (!Arrays.equals(namespace, scope.prefixes().namespace(text, start, colon))) {
      if (prefixesShared) {
        if (scope.prefixes().size() > MOST_COPIED_PREFIXES) {
          return STOP;
        }
        scope = new TurtleScope(scope.prefixes().copy(), scope.base(), "", null);
        prefixesShared = false;
      }
      scope.prefixes().put(name, namespace);
      declared.declare(new String(name, UTF_8), textOf(iri));
    }
    return end;
  }

  private int base(int start, boolean dotted) {
    TermBuffer iri = new TermBuffer();
    int end = directiveEnd(bracketedIri(start, iri), dotted);
    if (end != STOP) {
      scope = new TurtleScope(scope.prefixes(), textOf(iri), "", null);
    }
    return end;
  }

  private int version(int start, boolean dotted) {
    if (text[start] != '"') {
      return STOP;
    }
    int close = terms.prefixEnd(start + 1);
    if (close == start + 1 || text[close] != '"') {
      return STOP;
    }
    // To Jena, what follows could still be the string's language or datatype.
    int next = terms.skipSpace(close + 1);
    boolean ends =
        text[next] == '@'
            ? next > close + 1 && terms.isKeyword(next + 1, "prefix")
            : text[next] != '^' && text[next] != '#';
    return ends && next + LineParser.PADDING < limit ? directiveEnd(close + 1, dotted) : STOP;
  }

  private int bracketedIri(int start, TermBuffer into) {
    return text[start] == '<' ? terms.iri(start, into) : STOP;
  }

  private static String textOf(TermBuffer iri) {
    return new String(iri.bytes(), 1, iri.length() - 1, UTF_8);
  }

  private boolean openBlock(int start, int brace) {
    if (start == brace) {
      scope = scope.withBlock("{", null);
      return true;
    }
    int from = isWord(start, "graph") ? terms.skipSpace(start + "graph".length()) : start;
    TermBuffer name = new TermBuffer();
    int end = terms.resource(from, name);
    if (end == STOP
        || terms.skipSpace(end) != brace
        || name.length() > maxTermBytes
        || TermCheck.isUnionGraph(name)) {
      return false;
    }
    // No directive can change what the name means before the block ends.
    scope = scope.withBlock(new String(text, from, end - from, UTF_8) + "{", name);
    return true;
  }
}
