package dev.kindred.engine.expression;

import dev.kindred.algebra.TermOrder;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Type;
import dev.kindred.functions.kernel.Comparing;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import dev.kindred.typestats.IdRanges;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Compares ids in the query's order of terms, decoding them only where the ids do not tell.
public final class Ordering {
  private final Worker worker;
  private final Terms terms;
  private final Kinds kinds;
  private final TermOrder order;
  private final long[] cachedIds;
  private final TermOrder.@Nullable Key[] cachedKeys;

  // What is known of the kinds that were met last.
  private int judgedKind = -1;
  private boolean isOrdered;
  private int valuedKind = -1;
  private @Nullable Scalars scalars;

  public Ordering(Worker worker) {
    this.worker = worker;
    this.terms = worker.terms();
    this.kinds = worker.graph().kinds();
    this.order = worker.run().order();
    this.cachedIds = new long[2 * worker.capacity()];
    this.cachedKeys = new TermOrder.Key[cachedIds.length];
  }

  public int compare(long left, long right) {
    if (left == right || left == Dictionary.NONE || right == Dictionary.NONE) {
      return Long.compare(left, right);
    }
    int kind = orderedKind(left);
    if (kind >= 0 && right >= kinds.first(kind) && right < kinds.end(kind)) {
      Kind.Category category = kinds.get(kind).category();
      if (category != Kind.Category.NUMBER && category != Kind.Category.TIME) {
        return Long.compare(left, right);
      }
      int byValue = compareValues(kind, left, right);
      if (byValue != Comparing.UNKNOWN) {
        return byValue;
      }
    }
    long first = terms.integerValue(left);
    long second = first == Terms.NOT_INTEGER ? first : terms.integerValue(right);
    return second == Terms.NOT_INTEGER
        ? key(left).compareTo(key(right))
        : Long.compare(first, second);
  }

  /// Different numbers or times of one kind may tie, so their ids alone do not tell.
  private int compareValues(int kind, long left, long right) {
    if (kind != valuedKind) {
      valuedKind = kind;
      scalars = worker.graph().dictionary().scalars(kinds.get(kind));
    }
    Scalars stored = scalars;
    if (stored == null
        || stored.detail(left) == Scalars.UNFIT
        || stored.detail(right) == Scalars.UNFIT) {
      return Comparing.UNKNOWN;
    }
    int byValue =
        Comparing.order(
            Type.of(stored.form()),
            stored.value(left),
            stored.detail(left),
            stored.value(right),
            stored.detail(right));
    // Only in XML Schema is one instant the same in all zones.
    return byValue == 0 && stored.detail(left) != stored.detail(right) && !hasSchemaTypes()
        ? Comparing.UNKNOWN
        : byValue;
  }

  private boolean hasSchemaTypes() {
    return worker.workspace().dialect().hasSchemaTypes();
  }

  /// Whether `left` comes before `right`, where two that tie may come in either order.
  public boolean precedes(long left, long right) {
    int kind = orderedKind(left);
    boolean alike = kind >= 0 && right >= kinds.first(kind) && right < kinds.end(kind);
    return alike ? left < right : compare(left, right) < 0;
  }

  /// The ids of [#orderedKind], or none.
  public IdRanges orderedIds(long id) {
    int kind = orderedKind(id);
    return kind < 0 ? IdRanges.NONE : IdRanges.of(kinds.first(kind), kinds.end(kind));
  }

  /// The index of an id's kind if no id of that kind comes after a larger one in the order of
  /// terms, and otherwise -1.
  public int orderedKind(long id) {
    if (!terms.isStored(id)) {
      return -1;
    }
    int index = terms.kindOf(id);
    if (index != judgedKind) {
      judgedKind = index;
      Kind kind = kinds.get(index);
      isOrdered =
          switch (kind.category()) {
            case TYPED, UNTYPED, GENERIC, STRING -> true;
            case NUMBER ->
                hasSchemaTypes()
                    || kind.datatype().equals(Vocabulary.XSD_DOUBLE)
                    || kind.datatype().equals(Vocabulary.XSD_INTEGER);
            case TIME ->
                hasSchemaTypes()
                    || kind.datatype().equals(Vocabulary.XSD_DATE_TIME)
                    || ((Term.Literal) terms.term(id)).lexicalForm().length()
                        == "0000-00-00".length();
            case TAGGED -> order.ordersByLanguage();
            case LITERAL, TRIPLE_TERM, RECENT -> false;
          };
    }
    return isOrdered ? index : -1;
  }

  /// The rank of each of some distinct, ascending ids. Ids that tie have the same rank.
  public int[] ranks(long[] ids) {
    int[] ranks = new int[ids.length];
    int first = ids.length > 0 && ids[0] == Dictionary.NONE ? 1 : 0;
    Arrays.setAll(ranks, index -> index);
    if (ids.length - first < 2 || Terms.isInlineInteger(ids[first])) {
      return ranks;
    }
    if (orderedKind(ids[first]) >= 0
        && orderedKind(ids[first]) == orderedKind(ids[ids.length - 1])) {
      for (int index = first + 1; index < ids.length; index++) {
        checkNowAndThen(index);
        ranks[index] = ranks[index - 1] + (compare(ids[index - 1], ids[index]) == 0 ? 0 : 1);
      }
      return ranks;
    }
    record Keyed(TermOrder.Key key, int index) {}
    Keyed[] keyed = new Keyed[ids.length - first];
    for (int index = first; index < ids.length; index++) {
      checkNowAndThen(index);
      keyed[index - first] = new Keyed(order.key(terms.term(ids[index])), index);
    }
    // Each kind is already a sorted run, which the sort detects and merges.
    int[] comparisons = {0};
    Arrays.sort(
        keyed,
        (left, right) -> {
          checkNowAndThen(comparisons[0]++);
          return left.key().compareTo(right.key());
        });
    int rank = first;
    for (int place = 0; place < keyed.length; place++) {
      rank += place > 0 && keyed[place].key().compareTo(keyed[place - 1].key()) != 0 ? 1 : 0;
      ranks[keyed[place].index()] = rank;
    }
    return ranks;
  }

  private void checkNowAndThen(int count) {
    if ((count & 0xFFF) == 0) {
      worker.checkCancelled();
    }
  }

  private TermOrder.Key key(long id) {
    int place = (int) ((id * 0x9E3779B97F4A7C15L) >>> 40) & (cachedIds.length - 1);
    TermOrder.Key key = cachedKeys[place];
    if (key == null || cachedIds[place] != id) {
      key = order.key(terms.term(id));
      cachedKeys[place] = key;
      cachedIds[place] = id;
    }
    return key;
  }
}
