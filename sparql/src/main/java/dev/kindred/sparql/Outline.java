package dev.kindred.sparql;

import dev.kindred.sparql.input.Iris;
import dev.kindred.sparql.translate.Parameters;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A query's text, split into what stays and what an application varies. Texts that differ only in
/// their constants, their variables' names, their prefixes, comments and spacing have one skeleton.
///
/// It reads only plain SPARQL, and gives up wherever Jena might split or read the text otherwise.
///
/// @param skeleton the text without its prologue, with numbered variables, full IRIs, and a hole
///   for each constant
/// @param tabled a bit for each constant that stands in the rows of VALUES
/// @param names the variables, by number
record Outline(
    String skeleton,
    List<Term> constants,
    long tabled,
    List<String> names,
    Map<String, String> prefixes) {
  private static final char IRI_HOLE = 1;
  private static final char TEXT_HOLE = 2;
  private static final char NUMBER_HOLE = 3;
  private static final int MOST_CONSTANTS = Long.SIZE;

  /// The outline of a text, or null if it is not plain enough.
  static @Nullable Outline of(String text) {
    return text.contains("\\u") || text.contains("\\U") ? null : new Reader(text).read();
  }

  /// A text for the skeleton, in which the constants whose bits are set are parameters.
  String write(long parameters) {
    StringBuilder text = new StringBuilder();
    int hole = 0;
    for (int index = 0; index < skeleton.length(); index++) {
      char character = skeleton.charAt(index);
      if (character > NUMBER_HOLE) {
        text.append(character);
      } else if ((parameters >>> hole++ & 1) != 0) {
        boolean inTable = (tabled >>> (hole - 1) & 1) != 0;
        text.append(' ')
            .append(inTable ? Parameters.writeInTable(hole - 1) : Parameters.write(hole - 1))
            .append(' ');
      } else {
        Term constant = constants.get(hole - 1);
        text.append(character == NUMBER_HOLE ? ((Term.Literal) constant).lexicalForm() : constant);
      }
    }
    return text.toString();
  }

  private static final class Reader {
    private final String text;
    private final StringBuilder skeleton;
    private final List<Term> constants = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final Map<String, String> prefixes = new HashMap<>();
    private int position;
    private boolean afterGraph;
    private boolean inTable;
    private long tabled;

    Reader(String text) {
      this.text = text;
      this.skeleton = new StringBuilder(text.length());
    }

    @Nullable Outline read() {
      for (skipSpace(); text.regionMatches(true, position, "PREFIX", 0, 6); skipSpace()) {
        position += 6;
        if (!skipSpace() || !readPrefix()) {
          return null;
        }
      }
      while (position < text.length()) {
        if (!readToken() || constants.size() > MOST_CONSTANTS || names.size() > MOST_CONSTANTS) {
          return null;
        }
        if (skipSpace()) {
          skeleton.append(' ');
        }
      }
      return new Outline(skeleton.toString(), constants, tabled, names, prefixes);
    }

    private boolean readPrefix() {
      int colon = prefixEnd();
      if (colon < 0) {
        return false;
      }
      String prefix = text.substring(position, colon);
      position = colon + 1;
      skipSpace();
      String namespace = at(position) == '<' ? readIriReference() : null;
      if (namespace != null) {
        prefixes.put(prefix, namespace);
      }
      return namespace != null && Iris.isAbsolute(namespace);
    }

    private boolean readToken() {
      char first = text.charAt(position);
      boolean namesGraph = afterGraph;
      afterGraph = false;
      inTable &= first != '}';
      if (first == '?' || first == '$') {
        return readVariable();
      }
      if (first == '"' || first == '\'') {
        return readLiteral(first);
      }
      if (isDigit(first)) {
        return readNumber();
      }
      if (first == '<' || prefixEnd() >= 0) {
        int start = position;
        String iri = readIri();
        if (iri == null) {
          // What is no IRI is an operator, unless it opens a triple term.
          return first == '<' && at(start + 1) != '<' && keep(start + 1);
        }
        return addIri(iri, namesGraph);
      }
      if (isLetter(first)) {
        int end = skip(position, "_");
        String word = text.substring(position, end).toUpperCase(Locale.ROOT);
        afterGraph = word.endsWith("GRAPH");
        inTable |= word.equals("VALUES");
        return !word.contains("BASE")
            && !word.contains("PREFIX")
            && !word.contains("SERVICE")
            && keep(end);
      }
      if (first == '_' && at(position + 1) == ':') {
        return keep(trimDots(skip(position + 2, "_-.")));
      }
      return "{}()[].,;*/|^!=>+-&".indexOf(first) >= 0 && keep(position + 1);
    }

    private boolean readVariable() {
      int end = skip(position + 1, "_");
      if (end == position + 1) {
        return keep(end);
      }
      String name = text.substring(position + 1, end);
      if (!names.contains(name)) {
        names.add(name);
      }
      skeleton.append("?v").append(names.indexOf(name));
      position = end;
      return true;
    }

    /// A graph's name, a function's and anything before a bracket stay in the skeleton.
    private boolean addIri(String iri, boolean namesGraph) {
      if (namesGraph || at(nextToken()) == '(') {
        skeleton.append('<').append(iri).append('>');
      } else {
        add(IRI_HOLE, new Term.Iri(iri));
      }
      return Iris.isAbsolute(iri) && !Parameters.isReserved(iri);
    }

    /// An IRI in brackets or with a prefix, or null.
    private @Nullable String readIri() {
      if (at(position) == '<') {
        return readIriReference();
      }
      int colon = prefixEnd();
      String namespace = colon < 0 ? null : prefixes.get(text.substring(position, colon));
      if (namespace == null) {
        return null;
      }
      boolean empty = at(colon + 1) == '-' || at(colon + 1) == '.';
      position = empty ? colon + 1 : trimDots(skip(colon + 1, "_-.:"));
      return namespace.concat(text.substring(colon + 1, position));
    }

    private @Nullable String readIriReference() {
      int end = position + 1;
      while (at(end) > ' ' && "<>\"{}|^`\\".indexOf(at(end)) < 0) {
        end++;
      }
      if (at(end) != '>') {
        return null;
      }
      String iri = text.substring(position + 1, end);
      position = end + 1;
      return iri;
    }

    /// Where the colon of a prefixed name that starts here is, or -1.
    private int prefixEnd() {
      int end = isLetter(at(position)) ? skip(position, "_-.") : position;
      return at(end) == ':' && (end == position || at(end - 1) != '.') ? end : -1;
    }

    private boolean readLiteral(char quote) {
      int start = position;
      int end = start + 1;
      boolean plain = true;
      for (; at(end) != quote; end++) {
        plain &= at(end) != '\\' && at(end) != '"' && !Character.isSurrogate(at(end));
        end += at(end) == '\\' ? 1 : 0;
        if (at(end) < ' ') {
          return false;
        }
      }
      String content = text.substring(start + 1, end++);
      if (at(end) == quote) {
        return false;
      }
      Term.Literal literal = Term.Literal.string(content);
      String suffix = "";
      position = end;
      if (at(end) == '@') {
        position = skip(end + 1, "-");
        suffix = text.substring(end, position);
        // Jena gives any other tag its standard case.
        plain &=
            suffix.length() > 1
                && suffix.chars().skip(1).allMatch(each -> each >= 'a' && each <= 'z');
        literal = Term.Literal.tagged(content, suffix.substring(1));
      } else if (text.startsWith("^^", end)) {
        position = end + 2;
        String datatype = readIri();
        if (datatype == null || !Iris.isAbsolute(datatype)) {
          return false;
        }
        suffix = "^^<" + datatype + ">";
        plain &= datatype.startsWith(Vocabulary.XSD);
        literal = Term.Literal.typed(content, datatype);
      }
      if (plain) {
        add(TEXT_HOLE, literal);
      } else {
        skeleton.append(text, start, end).append(suffix);
      }
      int next = nextToken();
      return at(next) != '@' && !text.startsWith("^^", next);
    }

    private int nextToken() {
      int here = position;
      skipSpace();
      int next = position;
      position = here;
      return next;
    }

    /// A sign, a leading point and an exponent are part of a number, which then stays as it is.
    private boolean readNumber() {
      int end = digitsEnd(position);
      boolean decimal = at(end) == '.' && isDigit(at(end + 1));
      end = decimal ? digitsEnd(end + 1) : end;
      if (isLetter(at(end))
          || (at(end) == '.' && isLetter(at(end + 1)))
          || "+-.".indexOf(at(position - 1)) >= 0) {
        return keep(end);
      }
      add(
          NUMBER_HOLE,
          Term.Literal.typed(
              text.substring(position, end),
              decimal ? Vocabulary.XSD_DECIMAL : Vocabulary.XSD_INTEGER));
      position = end;
      return true;
    }

    private void add(char hole, Term constant) {
      skeleton.append(hole);
      tabled |= inTable ? 1L << constants.size() : 0;
      constants.add(constant);
    }

    private boolean keep(int end) {
      skeleton.append(text, position, end);
      position = end;
      return true;
    }

    /// Skips white space and comments, and says whether there were any.
    private boolean skipSpace() {
      int start = position;
      for (boolean comment = false; position < text.length(); position++) {
        char character = text.charAt(position);
        comment = character == '#' || (comment && character != '\n' && character != '\r');
        if (!comment
            && character != ' '
            && character != '\t'
            && character != '\n'
            && character != '\r') {
          break;
        }
      }
      return position > start;
    }

    /// The end of a run of ASCII letters, digits and some other characters.
    private int skip(int from, String others) {
      int end = from;
      while (isLetter(at(end)) || isDigit(at(end)) || others.indexOf(at(end)) >= 0) {
        end++;
      }
      return end;
    }

    private int digitsEnd(int from) {
      int end = from;
      while (isDigit(at(end))) {
        end++;
      }
      return end;
    }

    private int trimDots(int end) {
      int trimmed = end;
      while (at(trimmed - 1) == '.') {
        trimmed--;
      }
      return trimmed;
    }

    private char at(int index) {
      return index >= 0 && index < text.length() ? text.charAt(index) : 0;
    }

    private static boolean isLetter(char character) {
      return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
    }

    private static boolean isDigit(char character) {
      return character >= '0' && character <= '9';
    }
  }
}
