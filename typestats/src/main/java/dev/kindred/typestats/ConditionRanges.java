package dev.kindred.typestats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expression.Comparison;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Interpreter;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Heads;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongPredicate;

/// Finds the ids of a kind that can meet a condition on one variable, by binary search in the
/// dictionary's order.
final class ConditionRanges {
  /// The most recent terms that are tried one by one. They have no order and no known heads.
  static final int MOST_TRIED = 1024;

  private final IdentityHashMap<Expression, Map<ByteBuffer, Boolean>> verdicts =
      new IdentityHashMap<>(2);
  private final Dictionary dictionary;
  private final Dictionary.Decoder decoder;
  private final ListedTerms listed;
  private final Evaluation evaluation;

  /// All ids that meet a condition, and whether no others are among them.
  record Cover(IdRanges ids, boolean exact) {
    static final Cover NOTHING = new Cover(IdRanges.NONE, true);

    static Cover anyOf(Kind kind) {
      return new Cover(IdRanges.of(kind.first(), kind.end()), false);
    }
  }

  ConditionRanges(Dictionary dictionary, Evaluation evaluation) {
    this.dictionary = dictionary;
    this.decoder = dictionary.decoder();
    this.listed = new ListedTerms(dictionary, evaluation);
    this.evaluation = evaluation;
  }

  Cover cover(Expression condition, Kind kind) {
    evaluation.checkCancelled();
    if (Expressions.ignoresText(condition)) {
      return coverHeads(condition, kind);
    }
    Optional<Cover> lookedUp = listed.cover(condition, kind);
    if (lookedUp.isPresent()) {
      return lookedUp.get();
    }
    if (condition instanceof Expression.Call(ScalarFunction function, List<Expression> arguments)
        && kind.category().isResource()) {
      return function
          .requiredPrefix(arguments)
          .map(prefix -> coverIris(prefix, kind))
          .orElse(Cover.anyOf(kind));
    }
    if (condition instanceof Expression.And || condition instanceof Expression.Or) {
      List<Cover> covers =
          Expressions.operands(condition).stream().map(operand -> cover(operand, kind)).toList();
      List<IdRanges> sets = covers.stream().map(Cover::ids).toList();
      return new Cover(
          condition instanceof Expression.And
              ? sets.stream().reduce(Cover.anyOf(kind).ids(), IdRanges::intersect)
              : IdRanges.unionOf(sets),
          covers.stream().allMatch(Cover::exact));
    }
    if (condition instanceof Expression.Compare compare) {
      return coverComparison(compare, kind);
    }
    return condition instanceof Expression.TextTest test
        ? coverText(test, kind)
        : Cover.anyOf(kind);
  }

  /// Tries a condition once for each *head*: the sort, datatype and language before a term's text.
  /// A kind's terms of one head lie together, except among recent ones.
  private Cover coverHeads(Expression condition, Kind kind) {
    IdRanges.Builder ids = new IdRanges.Builder();
    Heads heads = dictionary.heads(kind).orElse(null);
    if (heads != null) {
      for (int run = 0; run < heads.count(); run++) {
        if (holdsForHead(condition, heads.heads()[run], heads.starts()[run])) {
          ids.add(heads.starts()[run], heads.starts()[run + 1]);
        }
      }
      return new Cover(ids.build(), true);
    }
    if (kind.size() > MOST_TRIED) {
      return Cover.anyOf(kind);
    }
    for (long id = kind.first(); id < kind.end(); id++) {
      TermBuffer term = decoder.decode(id);
      if (holdsForHead(condition, Arrays.copyOf(term.bytes(), term.textStart()), id)) {
        ids.add(id, id + 1);
      }
    }
    return new Cover(ids.build(), true);
  }

  private boolean holdsForHead(Expression condition, byte[] head, long example) {
    return verdicts
        .computeIfAbsent(condition, _ -> new HashMap<>())
        .computeIfAbsent(
            ByteBuffer.wrap(head),
            _ -> new Interpreter(_ -> term(example), evaluation).holds(condition));
  }

  /// A kind's IRIs that start with some text, and its blank nodes, which come before them.
  private Cover coverIris(String start, Kind kind) {
    byte[] prefix = start.getBytes(UTF_8);
    long iris = firstWhere(kind, id -> decoder.decode(id).tag() == TermBuffer.IRI);
    return new Cover(
        IdRanges.of(kind.first(), iris)
            .union(
                IdRanges.of(
                    firstWhere(kind, id -> id >= iris && compareStart(id, prefix) >= 0),
                    firstWhere(kind, id -> id >= iris && compareStart(id, prefix) > 0))),
        false);
  }

  private Cover coverComparison(Expression.Compare compare, Kind kind) {
    boolean variableFirst = compare.left() instanceof Variable;
    Comparison comparison = compare.comparison();
    if (!((variableFirst ? compare.right() : compare.left()) instanceof Constant(Term constant))
        || (!variableFirst && compare.right() instanceof Constant)
        || comparison == Comparison.NOT_EQUAL
        || !(constant instanceof Term.Literal literal)) {
      return Cover.anyOf(kind);
    }
    if (kind.category().isResource()) {
      return Cover.NOTHING;
    }
    boolean ordered =
        kind.category() == Kind.Category.NUMBER
            || kind.category() == Kind.Category.TIME
            || (kind.category() == Kind.Category.STRING && literal.isString());
    if (!ordered) {
      return Cover.anyOf(kind);
    }
    if (comparison == Comparison.EQUAL) {
      return coverEqualNumbers(literal, kind);
    }
    LongPredicate holds = id -> new Interpreter(_ -> term(id), evaluation).holds(compare);
    boolean less = comparison == Comparison.LESS || comparison == Comparison.LESS_OR_EQUAL;
    return new Cover(
        less == variableFirst
            ? IdRanges.of(kind.first(), firstWhere(kind, holds.negate()))
            : IdRanges.of(firstWhere(kind, holds), kind.end()),
        true);
  }

  /// The numbers close enough to equal the constant once both are rounded to a common type.
  private Cover coverEqualNumbers(Term.Literal constant, Kind kind) {
    double value = approximate(constant);
    if (kind.category() != Kind.Category.NUMBER || !(Math.abs(value) < 1e38)) {
      return Cover.anyOf(kind);
    }
    double margin = 2.0 * Math.ulp((float) value);
    return new Cover(
        IdRanges.of(
            firstWhere(kind, id -> approximate(term(id)) >= value - margin),
            firstWhere(kind, id -> approximate(term(id)) > value + margin)),
        false);
  }

  private static double approximate(Term term) {
    try {
      return term instanceof Term.Literal literal
          ? Double.parseDouble(literal.lexicalForm().replace("INF", "Infinity"))
          : Double.NaN;
    } catch (NumberFormatException _) {
      return Double.NaN;
    }
  }

  private Cover coverText(Expression.TextTest test, Kind kind) {
    boolean strings =
        kind.category() == Kind.Category.STRING || kind.category() == Kind.Category.TAGGED;
    Heads heads =
        strings && test.place() == Expression.Place.START
            ? dictionary.heads(kind).orElse(null)
            : null;
    if (heads != null) {
      // The strings of each language are in the order of their text.
      byte[] prefix = test.text().getBytes(UTF_8);
      IdRanges.Builder ids = new IdRanges.Builder();
      for (int run = 0; run < heads.count(); run++) {
        long end = heads.starts()[run + 1];
        long first = firstWhere(heads.starts()[run], end, id -> compareStart(id, prefix) >= 0);
        if (first < end && compareStart(first, prefix) == 0) {
          ids.add(first, firstWhere(first, end, id -> compareStart(id, prefix) > 0));
        }
      }
      return new Cover(ids.build(), true);
    }
    return kind.category().isResource() ? Cover.NOTHING : Cover.anyOf(kind);
  }

  private int compareStart(long id, byte[] prefix) {
    TermBuffer term = decoder.decode(id);
    int start = term.textStart();
    int end = Math.min(term.length(), start + prefix.length);
    return Arrays.compareUnsigned(term.bytes(), start, end, prefix, 0, prefix.length);
  }

  private Term term(long id) {
    return decoder.decode(id).toTerm();
  }

  static long firstWhere(Kind kind, LongPredicate test) {
    return firstWhere(kind.first(), kind.end(), test);
  }

  private static long firstWhere(long from, long to, LongPredicate test) {
    long low = from;
    long high = to;
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
