package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.formats.text.Fault;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.QuadSink;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// The buffers of one thread's next quad, and the checks that every quad passes on its way to the
/// sink.
final class QuadOutput {
  /// Dates that are surely valid, so that only the ends of months need Jena's slow check.
  private static final String DAY = "[12]\\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])";

  private static final Pattern PLAIN_TIME =
      Pattern.compile(
          "date\0" + DAY + "Z?|dateTime\0" + DAY + "T(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\dZ?");

  private static final int COUNTED_AT_ONCE = 256;

  final TermBuffer subject = new TermBuffer();
  final TermBuffer predicate = new TermBuffer();
  final TermBuffer object = new TermBuffer();
  final TermBuffer graph = new TermBuffer();

  private final QuadSink sink;
  private final TermCheck limits;
  private final @Nullable TermBuffer targetGraph;
  private final LongAdder total;
  private final Matcher plainTime = PLAIN_TIME.matcher("");
  private long sent;
  private long counted;

  QuadOutput(QuadSink sink, ReadOptions options, LongAdder total) {
    this.sink = sink;
    this.limits = options.termCheck();
    this.targetGraph =
        options.graph() == null ? null : new TermBuffer().set(new Term.Iri(options.graph()));
    this.total = total;
    if (targetGraph != null) {
      TermCheck.requireGraphName(targetGraph);
    }
  }

  /// Sends the quad in the buffers, and says whether its object is valid for its datatype.
  boolean emit(boolean hasGraph) {
    try {
      limits.requireWithinLimits(subject, predicate, object, hasGraph ? graph : null);
    } catch (TermCheck.RefusedException e) {
      throw Fault.of(e);
    }

    sink.add(subject, predicate, object, hasGraph ? graph : targetGraph);
    if (++sent % COUNTED_AT_ONCE == 0) {
      flushCount();
    }
    return object.tag() != TermBuffer.XSD_TYPED || isPlainNumber() || isPlainTime() || isValid();
  }

  void flushCount() {
    total.add(sent - counted);
    counted = sent;
  }

  /// Takes this output's quads out of the total, since they are thrown away.
  void retractCount() {
    total.add(-counted);
  }

  private boolean isPlainNumber() {
    byte[] bytes = object.bytes();
    int start = object.textStart();
    int points = 0;
    for (int position = start; position < object.length(); position++) {
      points += bytes[position] == '.' ? 1 : 0;
      if (bytes[position] != '.' && (bytes[position] < '0' || bytes[position] > '9')) {
        return false;
      }
    }
    String type = new String(bytes, 1, start - 2, UTF_8);
    return object.length() - start > points
        && (type.equals("integer")
            ? points == 0
            : points <= 1 && (type.equals("decimal") || type.equals("double")));
  }

  private boolean isPlainTime() {
    return object.bytes()[1] == 'd'
        && plainTime.reset(new String(object.bytes(), 1, object.length() - 1, UTF_8)).matches();
  }

  private boolean isValid() {
    Term.Literal literal = (Term.Literal) object.toTerm();
    return JenaTerms.datatype(literal.datatype()).isValid(literal.lexicalForm());
  }
}
