package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/// Reads the ordinary statements of Turtle and TriG as bytes. It never reports an error, but
/// declines the statement, which Jena then reads. So a statement's triples wait until its end.
final class TurtleParser {
  private static final int DEEPEST = 64;
  private static final int MOST_HELD_BYTES = 1 << 24;

  /// In place of a term, when the statement is declined.
  private static final long NONE = -1;

  private static final int FIELDS = 4;

  private final TurtleTerms terms;
  private final QuadOutput output;
  private final int maxTermBytes;
  private final int maxDepth;

  /// The statement's terms, one after another. A term is known by its start and end, in one `long`.
  private final TermBuffer held = new TermBuffer();

  private final long type = constant("type");
  private final long first = constant("first");
  private final long rest = constant("rest");
  private final long nil = constant("nil");
  private final int constantBytes = held.length();

  /// For each triple its three terms, and where its object starts in the text.
  private long[] triples = new long[64 * FIELDS];

  private int filled;
  private byte[] text = {};
  private int position;
  private Supplier<String> anonymous;

  TurtleParser(Document document, QuadOutput output) {
    this.terms = new TurtleTerms(document);
    this.output = output;
    this.maxTermBytes = document.options().maxTermBytes();
    this.maxDepth = Math.min(DEEPEST, document.options().maxNesting());
    this.anonymous = document.anonymousLabels(0);
  }

  private long constant(String name) {
    int start = held.length();
    TermBuffer bytes = new TermBuffer().set(new Term.Iri(Vocabulary.RDF + name));
    held.append(bytes.bytes(), 0, bytes.length());
    return heldSince(start);
  }

  private long heldSince(int start) {
    return ((long) start << Integer.SIZE) | held.length();
  }

  /// Reads a run of statements, and returns where the first that it declines starts, or else its
  /// end.
  ///
  /// @param illTyped is told where a literal starts that is not valid for its datatype, while the
  ///   output has it
  int parse(byte[] bytes, TurtleSplitter.Run run, Supplier<String> labels, IntConsumer illTyped) {
    text = bytes;
    anonymous = labels;
    terms.reset(bytes, run.scope());
    TermBuffer graph = run.scope().graph();
    if (graph != null) {
      output.graph.set(graph);
    }
    position = run.start();
    while (position < run.end()) {
      int start = position;
      held.resize(constantBytes);
      filled = 0;
      if (!statement(run.scope().isInBlock())) {
        return start;
      }
      emit(graph != null, illTyped);
    }
    return position;
  }

  private void emit(boolean hasGraph, IntConsumer illTyped) {
    for (int index = 0; index < filled; index += FIELDS) {
      if (index == 0 || triples[index] != triples[index - FIELDS]) {
        copy(triples[index], output.subject);
      }
      copy(triples[index + 1], output.predicate);
      copy(triples[index + 2], output.object);
      if (!output.emit(hasGraph)) {
        illTyped.accept((int) triples[index + 3]);
      }
    }
  }

  private void copy(long term, TermBuffer into) {
    int length = length(term);
    System.arraycopy(held.bytes(), (int) (term >>> Integer.SIZE), into.resize(length), 0, length);
  }

  private static int length(long term) {
    return (int) term - (int) (term >>> Integer.SIZE);
  }

  /// The first byte of the next token.
  private byte peek() {
    position = terms.skipSpace(position);
    return text[position];
  }

  private boolean skip(char punctuation) {
    boolean found = peek() == punctuation;
    position += found ? 1 : 0;
    return found;
  }

  /// The term that was appended from `start` on, and whose text ends at `end`.
  private long taken(int start, int end) {
    if (end < 0) {
      return NONE;
    }
    position = end;
    return heldSince(start);
  }

  private boolean statement(boolean inBlock) {
    long subject =
        peek() == '[' ? blankNode(1) : taken(held.length(), terms.resource(position, held));
    if (subject == NONE || ((filled == 0 || !atEndOfList()) && !predicates(subject, 0))) {
      return false;
    }
    return peek() == '}' ? inBlock && skip('}') : terms.isDot(position) && skip('.');
  }

  private boolean atEndOfList() {
    byte next = peek();
    return next == '.' || next == ']' || next == '}';
  }

  private boolean predicates(long subject, int depth) {
    while (true) {
      long predicate = type;
      if (peek() == 'a' && terms.isKeyword(position, "a")) {
        position++;
      } else if ((predicate = taken(held.length(), terms.iri(position, held))) == NONE) {
        return false;
      }
      do {
        int start = terms.skipSpace(position);
        position = start;
        if (!add(subject, predicate, object(depth), start)) {
          return false;
        }
      } while (skip(','));
      boolean more = false;
      while (skip(';')) {
        more = true;
      }
      if (!more || atEndOfList()) {
        return true;
      }
    }
  }

  private long object(int depth) {
    return switch (text[position]) {
      case '[' -> blankNode(depth + 1);
      case '(' -> collection(depth + 1);
      default -> taken(held.length(), terms.object(position, held));
    };
  }

  private long fresh() {
    int start = held.length();
    byte[] label = anonymous.get().getBytes(UTF_8);
    held.append(TermBuffer.BLANK_NODE);
    held.append(label, 0, label.length);
    return heldSince(start);
  }

  private long blankNode(int depth) {
    position++;
    long node = fresh();
    return depth <= maxDepth && (skip(']') || (predicates(node, depth) && skip(']'))) ? node : NONE;
  }

  private long collection(int depth) {
    if (depth > maxDepth) {
      return NONE;
    }
    position++;
    long head = nil;
    long last = NONE;
    while (!skip(')')) {
      int start = position;
      long member = object(depth);
      long cell = fresh();
      if ((last != NONE && !add(last, rest, cell, start)) || !add(cell, first, member, start)) {
        return NONE;
      }
      head = last == NONE ? cell : head;
      last = cell;
    }
    return last == NONE || add(last, rest, nil, position) ? head : NONE;
  }

  private boolean add(long subject, long predicate, long object, int start) {
    if (object == NONE
        || held.length() > MOST_HELD_BYTES
        || Math.max(length(subject), Math.max(length(predicate), length(object))) > maxTermBytes) {
      return false;
    }
    if (filled == triples.length) {
      triples = Arrays.copyOf(triples, 2 * filled);
    }
    triples[filled++] = subject;
    triples[filled++] = predicate;
    triples[filled++] = object;
    triples[filled++] = start;
    return true;
  }
}
