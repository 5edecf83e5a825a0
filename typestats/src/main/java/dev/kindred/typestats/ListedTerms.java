package dev.kindred.typestats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Interpreter;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.functions.value.Text;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.functions.xpath.OneOf;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Heads;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.typestats.ConditionRanges.Cover;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Finds the ids that meet a condition which lists terms or texts, by looking those up: `?x IN
/// (…)`, `?x NOT IN (…)`, `STR(?x) = "…"` and `STR(?x) IN (…)`.
final class ListedTerms {
  /// The most texts that are looked up under all the heads of a kind together, if it has several.
  private static final int MOST_LOOKUPS = 1 << 17;

  /// Finding a value's ids takes two binary searches, and costs as much as testing this many rows.
  private static final int ROWS_PER_SEARCH = 64;

  private static final int FEW_VALUES = 32;
  private static final int MOST_VALUES = 2048;

  private final Dictionary dictionary;
  private final Dictionary.Decoder decoder;
  private final Evaluation evaluation;
  private final IdentityHashMap<OneOf, IdRanges> plainIds = new IdentityHashMap<>(2);
  private final IdentityHashMap<Expression, Texts> texts = new IdentityHashMap<>(2);

  /// The texts that a condition lists, and the ids that they have under each head.
  private record Texts(List<byte[]> listed, Map<ByteBuffer, IdRanges> byHead) {}

  ListedTerms(Dictionary dictionary, Evaluation evaluation) {
    this.dictionary = dictionary;
    this.decoder = dictionary.decoder();
    this.evaluation = evaluation;
  }

  /// The cover of a condition, or nothing if it is of another form.
  Optional<Cover> cover(Expression condition, Kind kind) {
    boolean negated = condition instanceof Expression.Not;
    Expression test = condition instanceof Expression.Not(Expression operand) ? operand : condition;
    if (!(test instanceof Expression.Call(ScalarFunction function, List<Expression> arguments))) {
      return Optional.empty();
    }
    boolean tried =
        kind.category() == Kind.Category.RECENT && kind.size() <= ConditionRanges.MOST_TRIED;
    if (function instanceof OneOf items && arguments.getFirst() instanceof Variable) {
      return Optional.of(
          tried
              ? tryEach(condition, kind)
              : negated ? coverMisses(items, kind) : coverHits(items, kind));
    }
    if (negated || !listsTexts(function, arguments)) {
      return Optional.empty();
    }
    return Optional.of(
        tried
            ? tryEach(condition, kind)
            : coverTexts(texts.computeIfAbsent(test, _ -> textsOf(function, arguments)), kind));
  }

  private Cover tryEach(Expression condition, Kind kind) {
    long[] ids =
        LongStream.range(kind.first(), kind.end())
            .filter(id -> new Interpreter(_ -> term(id), evaluation).holds(condition))
            .toArray();
    return new Cover(IdRanges.points(ids), true);
  }

  private Cover coverHits(OneOf items, Kind kind) {
    List<Term> values = items.valuedItems();
    if (values.isEmpty() || holdsOnlyPlainTerms(kind)) {
      IdRanges ids =
          plainIds.computeIfAbsent(
              items, _ -> IdRanges.points(Link.findAll(items.plainItems(), dictionary)));
      return new Cover(ids.within(kind.first(), kind.end()), true);
    }
    if (!isInOrderOfValue(kind)
        || values.size() > Math.clamp(kind.size() / ROWS_PER_SEARCH, FEW_VALUES, MOST_VALUES)) {
      return Cover.anyOf(kind);
    }
    return new Cover(
        IdRanges.unionOf(values.stream().map(value -> equalTo(value, kind)).toList()), true);
  }

  /// The ids that give false, which are not all that are no hits: some give an error.
  private Cover coverMisses(OneOf items, Kind kind) {
    Kind.Category category = kind.category();
    if (!items.isDecidedByIdentity(category)) {
      if (category != Kind.Category.STRING && !isInOrderOfValue(kind)) {
        return Cover.anyOf(kind);
      }
      if (items.failsOnMisses()) {
        return Cover.NOTHING;
      }
      // A date with a zone is neither equal nor unequal to the same day without one.
      if (category == Kind.Category.TIME) {
        return Cover.anyOf(kind);
      }
    }
    Cover hits = coverHits(items, kind);
    return hits.exact() ? new Cover(hits.ids().gapsWithin(kind.first(), kind.end()), true) : hits;
  }

  private static boolean holdsOnlyPlainTerms(Kind kind) {
    return kind.category().isResource()
        || kind.category() == Kind.Category.STRING
        || kind.category() == Kind.Category.TAGGED;
  }

  private static boolean isInOrderOfValue(Kind kind) {
    return kind.category() == Kind.Category.NUMBER || kind.category() == Kind.Category.TIME;
  }

  /// The ids that equal a value. Those that are neither less nor greater all do, or none does.
  private IdRanges equalTo(Term value, Kind kind) {
    evaluation.checkCancelled();
    long first = ConditionRanges.firstWhere(kind, id -> !holds(Builtin.LESS, id, value));
    return first < kind.end() && holds(Builtin.EQUAL, first, value)
        ? IdRanges.of(
            first, ConditionRanges.firstWhere(kind, id -> holds(Builtin.GREATER, id, value)))
        : IdRanges.NONE;
  }

  private boolean holds(Builtin comparison, long id, Term value) {
    return Term.TRUE.equals(comparison.apply(new @Nullable Term[] {term(id), value}, evaluation));
  }

  private static boolean listsTexts(ScalarFunction function, List<Expression> arguments) {
    return arguments.stream().anyMatch(ListedTerms::isTextOfVariable)
        && (function instanceof OneOf
            || ((function == Builtin.EQUAL || function == Builtin.SAME_TERM)
                && arguments.stream().anyMatch(Constant.class::isInstance)));
  }

  private static boolean isTextOfVariable(Expression expression) {
    return expression instanceof Expression.Call call
        && call.function() == Builtin.STR
        && call.arguments().getFirst() instanceof Variable;
  }

  /// Only a string can equal what STR gives.
  private static Texts textsOf(ScalarFunction function, List<Expression> arguments) {
    Stream<Term> items =
        function instanceof OneOf set
            ? set.plainItems().stream()
            : arguments.stream()
                .filter(Constant.class::isInstance)
                .map(each -> ((Constant) each).term());
    return new Texts(
        items
            .flatMap(item -> Stream.ofNullable(Text.plain(item)))
            .filter(UTF_8.newEncoder()::canEncode)
            .map(text -> text.getBytes(UTF_8))
            .toList(),
        new HashMap<>());
  }

  private Cover coverTexts(Texts wanted, Kind kind) {
    if (kind.category() == Kind.Category.TRIPLE_TERM) {
      return Cover.NOTHING;
    }
    byte[][] heads =
        kind.category().isResource()
            ? new byte[][] {{TermBuffer.IRI}}
            : dictionary.heads(kind).map(Heads::heads).orElse(null);
    if (heads == null
        || (heads.length > 1 && (long) heads.length * wanted.listed().size() > MOST_LOOKUPS)) {
      return Cover.anyOf(kind);
    }
    lookUp(wanted, heads);
    List<IdRanges> found =
        Arrays.stream(heads)
            .map(head -> wanted.byHead().getOrDefault(ByteBuffer.wrap(head), IdRanges.NONE))
            .map(ids -> ids.within(kind.first(), kind.end()))
            .toList();
    return new Cover(IdRanges.unionOf(found), true);
  }

  /// Looks up the texts under those heads that are new, all together for a cluster's sake.
  private void lookUp(Texts wanted, byte[][] heads) {
    List<byte[]> fresh =
        Arrays.stream(heads)
            .filter(head -> !wanted.byHead().containsKey(ByteBuffer.wrap(head)))
            .toList();
    List<Term> terms = new ArrayList<>();
    TermBuffer buffer = new TermBuffer();
    for (byte[] head : fresh) {
      evaluation.checkCancelled();
      for (byte[] text : wanted.listed()) {
        buffer.resize(0);
        buffer.append(head, 0, head.length);
        buffer.append(text, 0, text.length);
        terms.add(buffer.toTerm());
      }
    }
    long[] ids = dictionary.findAll(terms);
    int count = wanted.listed().size();
    for (int index = 0; index < fresh.size(); index++) {
      long[] stored =
          Arrays.stream(ids, index * count, (index + 1) * count)
              .filter(id -> id != Dictionary.NONE)
              .sorted()
              .toArray();
      wanted.byHead().put(ByteBuffer.wrap(fresh.get(index)), IdRanges.points(stored));
    }
  }

  private Term term(long id) {
    return decoder.decode(id).toTerm();
  }
}
