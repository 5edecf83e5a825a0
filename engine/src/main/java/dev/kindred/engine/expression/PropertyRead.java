package dev.kindred.engine.expression;

import dev.kindred.algebra.ScalarFunction;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/// Answers a function that reads a property from the neighbour lists of a whole batch, and leaves
/// it only the vertices that have several values or an unusual one.
final class PropertyRead implements Evaluator {
  private final Terms terms;
  private final Kinds kinds;
  private final Neighbours reader;
  private final Worker worker;
  private final ScalarFunction function;
  private final boolean mayReadAsText;
  private final List<Evaluator> arguments;
  private final long[][] given;
  private final @Nullable Reifiers reifiers;
  private final long[] starts;
  private final long[] ends;
  private final long[] results;

  // Literals that were read as text, and the ids of their texts.
  private long[] recentLiterals = {};
  private long[] recentTexts = {};

  /// What the function gives for a resource without the property, once it has been asked.
  private OptionalLong absent = OptionalLong.empty();

  PropertyRead(Worker worker, ScalarFunction function, List<Evaluator> arguments) {
    Term predicate = function.property().orElseThrow();
    Graph graph = worker.graph();
    this.terms = worker.terms();
    this.kinds = graph.kinds();
    this.reader =
        graph
            .adjacency(graph.dictionary().find(predicate), Direction.FORWARD, GraphScope.DEFAULT)
            .neighbours();
    this.worker = worker;
    this.function = function;
    this.mayReadAsText = function.readsAsText(Vocabulary.XSD_DATE);
    this.arguments = arguments;
    this.given = new long[arguments.size()][];
    this.reifiers = function.readsAnnotation() ? new Reifiers(worker) : null;
    this.starts = new long[worker.capacity()];
    this.ends = new long[worker.capacity()];
    this.results = new long[worker.capacity()];
  }

  @Override
  public long[] evaluate(Batch batch) {
    for (int index = 0; index < given.length; index++) {
      given[index] = arguments.get(index).evaluate(batch);
    }
    long[] vertices =
        reifiers == null
            ? given[given.length - 1]
            : reifiers.of(given[0], given[1], given[2], batch.size());
    for (int from = 0, to; from < batch.size(); from = to) {
      to = reader.locate(vertices, from, batch.size(), starts, ends);
      for (int row = from; row < to; row++) {
        results[row] = read(vertices[row], row);
      }
    }
    return results;
  }

  private long read(long vertex, int row) {
    if (ends[row] - starts[row] == 1) {
      long value = reader.neighbour(starts[row]);
      if (isLiteral(value)) {
        return readsAsText(value) ? text(value) : value;
      }
    } else if (ends[row] == starts[row]
        && (vertex == Reifiers.ABSENT
            || (terms.isStored(vertex) && category(vertex).isResource()))) {
      absent = absent.isPresent() ? absent : OptionalLong.of(call(row));
      return absent.getAsLong();
    }
    return call(row);
  }

  private long call(int row) {
    @Nullable Term[] values = new Term[given.length];
    for (int index = 0; index < values.length; index++) {
      values[index] = terms.termOrNull(given[index][row]);
    }
    return terms.intern(function.apply(values, worker.run().control()));
  }

  private boolean isLiteral(long id) {
    return switch (category(id)) {
      case STRING, TAGGED, NUMBER, TIME, LITERAL -> true;
      case TYPED, UNTYPED, GENERIC, TRIPLE_TERM -> false;
      case RECENT ->
          terms.decode(id).tag() >= TermBuffer.STRING && terms.decode(id).tag() <= TermBuffer.TYPED;
    };
  }

  private long text(long literal) {
    if (recentLiterals.length == 0) {
      recentLiterals = new long[16 * worker.capacity()];
      recentTexts = new long[recentLiterals.length];
      Arrays.fill(recentLiterals, Dictionary.NONE);
    }
    int place = Math.floorMod(literal, recentLiterals.length);
    if (recentLiterals[place] != literal) {
      recentTexts[place] =
          terms.intern(Term.Literal.string(((Term.Literal) terms.term(literal)).lexicalForm()));
      recentLiterals[place] = literal;
    }
    return recentTexts[place];
  }

  private boolean readsAsText(long literal) {
    if (!mayReadAsText) {
      return false;
    }
    Kind kind = kinds.get(terms.kindOf(literal));
    return switch (kind.category()) {
      case TIME, LITERAL, RECENT ->
          function.readsAsText(
              kind.datatype().isEmpty()
                  ? ((Term.Literal) terms.term(literal)).datatype()
                  : kind.datatype());
      default -> false;
    };
  }

  private Kind.Category category(long id) {
    return kinds.get(terms.kindOf(id)).category();
  }
}
