package dev.kindred.engine.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.functions.column.Workspace;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Maps between terms and ids on one thread, so that each term of a run has exactly one id: the
/// store's if it has one, else the value itself for an integer, else a number from [ComputedTerms].
public final class Terms implements Workspace.TermSource {
  /// What [#integerValue] gives for any other term.
  public static final long NOT_INTEGER = Long.MIN_VALUE;

  static final long FIRST_COMPUTED = 1L << 56;
  private static final int RECENT_TERMS = 512;
  private static final int LONGEST_RECENT = 64;
  private static final int LONG_TERM = 4096;
  private static final long INTEGER_LIMIT = 1_000_000_000_000_000_000L;
  private static final long INTEGER_ZERO = 1L << 62;
  private static final byte[] INTEGER_PREFIX = "\5integer\0".getBytes(UTF_8);

  private final Dictionary dictionary;
  private final long stored;
  private final Kinds kinds;
  private final Dictionary.Decoder decoder;
  private final ComputedTerms computed;
  private final PassingTerms passing;
  private final TermBuffer buffer = new TermBuffer();
  private final IdCache integerIds;
  private final IdCache integerValues;

  /// Short terms that were given ids lately, by their hash, as group keys are again and again.
  private byte[] @Nullable [] recentTerms = {};

  private long[] recentIds = {};

  /// The terms that were asked for lately, which may be long and shared by many rows.
  private final @Nullable Term[] lastTerms = new Term[4];

  private final long[] lastIds = new long[lastTerms.length];

  /// The last long term, which short ones must not push out.
  private @Nullable Term lastLong;

  private long lastLongId;
  private int lastKind;
  private long trueId = Dictionary.NONE;
  private long falseId = Dictionary.NONE;

  public Terms(Run run) {
    this.dictionary = run.graph().dictionary();
    this.stored = dictionary.size();
    this.kinds = run.graph().kinds();
    this.decoder = dictionary.decoder();
    this.computed = run.computed();
    this.passing = run.passing();
    this.integerIds = new IdCache(run.unbound().length);
    this.integerValues = new IdCache(4 * run.unbound().length);
  }

  public boolean isStored(long id) {
    return id >= 0 && id < stored;
  }

  /// Whether an id means nothing outside this run, unlike a stored term's or an integer's.
  public static boolean isRunsOwn(long id) {
    return id >= FIRST_COMPUTED && !isInlineInteger(id);
  }

  /// The index of a stored id's kind.
  public int kindOf(long id) {
    if (id < kinds.first(lastKind) || id >= kinds.end(lastKind)) {
      lastKind = kinds.indexOf(id);
    }
    return lastKind;
  }

  /// As [Dictionary.Decoder#expect].
  public void expect(long[] ids, int count) {
    decoder.expect(ids, count);
  }

  /// The term of a bound id, in a buffer that the next call reuses.
  @Override
  public TermBuffer decode(long id) {
    if (id < FIRST_COMPUTED) {
      return decoder.decode(id);
    }
    if (id >= PassingTerms.FIRST) {
      return isInlineInteger(id) ? encodeInteger(inlineValue(id)) : passing.decode(id, buffer);
    }
    byte[] bytes = computed.get((int) (id - FIRST_COMPUTED));
    buffer.resize(0);
    buffer.append(bytes, 0, bytes.length);
    return buffer;
  }

  @Override
  public Term term(long id) {
    int place = (int) id & (lastTerms.length - 1);
    Term term = lastTerms[place];
    if (term == null || lastIds[place] != id) {
      term = id == lastLongId && lastLong != null ? lastLong : read(id);
      lastTerms[place] = term;
      lastIds[place] = id;
    }
    return term;
  }

  private Term read(long id) {
    TermBuffer decoded = decode(id);
    Term term = decoded.toTerm();
    if (decoded.length() > LONG_TERM && id < PassingTerms.FIRST) {
      lastLong = term;
      lastLongId = id;
    }
    return term;
  }

  public @Nullable Term termOrNull(long id) {
    return id == Dictionary.NONE ? null : term(id);
  }

  /// The id of a term, or [Dictionary#NONE] for null.
  public long intern(@Nullable Term term) {
    if (term == null) {
      return Dictionary.NONE;
    }
    return isTruth(term) ? truth(term.equals(Term.TRUE)) : find(term);
  }

  long[] internAll(List<Term> terms) {
    long[] ids = dictionary.findAll(terms);
    for (int index = 0; index < ids.length; index++) {
      buffer.set(terms.get(index));
      ids[index] = ids[index] == Dictionary.NONE ? unstored(buffer) : ids[index];
      remember(buffer, ids[index]);
    }
    return ids;
  }

  static boolean isTruth(Term term) {
    return term instanceof Term.Literal && (term.equals(Term.TRUE) || term.equals(Term.FALSE));
  }

  /// The id of a term in its byte form.
  public long intern(TermBuffer term) {
    long id = recall(term);
    if (id == Dictionary.NONE) {
      id = find(term);
      remember(term, id);
    }
    return id;
  }

  /// The id of a short term that was given one lately, or [Dictionary#NONE].
  long recall(TermBuffer term) {
    if (term.length() > LONGEST_RECENT || recentIds.length == 0) {
      return Dictionary.NONE;
    }
    int place = recentPlace(term);
    byte[] recent = recentTerms[place];
    return recent != null && Arrays.equals(recent, 0, recent.length, term.bytes(), 0, term.length())
        ? recentIds[place]
        : Dictionary.NONE;
  }

  private void remember(TermBuffer term, long id) {
    if (term.length() > LONGEST_RECENT) {
      return;
    }
    if (recentIds.length == 0) {
      recentTerms = new byte[RECENT_TERMS][];
      recentIds = new long[RECENT_TERMS];
    }
    int place = recentPlace(term);
    recentIds[place] = id;
    recentTerms[place] = Arrays.copyOf(term.bytes(), term.length());
  }

  private static int recentPlace(TermBuffer term) {
    return (int) Bytes.hash(term.bytes(), term.length()) & (RECENT_TERMS - 1);
  }

  private long find(Term term) {
    return find(buffer.set(term));
  }

  private long find(TermBuffer term) {
    long id = dictionary.find(term);
    return id == Dictionary.NONE ? unstored(term) : id;
  }

  /// The id of a term that the store is known to lack.
  public long unstored(TermBuffer term) {
    long value = parseInteger(term);
    return value == NOT_INTEGER
        ? FIRST_COMPUTED + computed.number(term, (int) Bytes.hash(term.bytes(), term.length()))
        : INTEGER_ZERO + value;
  }

  public long truth(boolean value) {
    if (trueId == Dictionary.NONE) {
      falseId = find(Term.FALSE);
      trueId = find(Term.TRUE);
    }
    return value ? trueId : falseId;
  }

  /// The id of an `xsd:integer`.
  public long integer(long value) {
    if (value <= -INTEGER_LIMIT || value >= INTEGER_LIMIT) {
      return find(Term.Literal.integer(value));
    }
    int place = integerIds.place(value);
    if (!integerIds.holds(place, value)) {
      long id = dictionary.find(encodeInteger(value));
      integerIds.put(place, value, id == Dictionary.NONE ? INTEGER_ZERO + value : id);
    }
    return integerIds.value(place);
  }

  /// The value of an `xsd:integer` in canonical form with at most 18 digits, or [#NOT_INTEGER].
  public long integerValue(long id) {
    if (!isStored(id)) {
      return isInlineInteger(id) ? id - INTEGER_ZERO : NOT_INTEGER;
    }
    int place = integerValues.place(id);
    if (!integerValues.holds(place, id)) {
      Kind.Category category = kinds.get(kindOf(id)).category();
      if (category.isResource() || category == Kind.Category.STRING) {
        return NOT_INTEGER;
      }
      integerValues.put(place, id, parseInteger(decoder.decode(id)));
    }
    return integerValues.value(place);
  }

  /// Whether an id is an integer that the store lacks. Such ids are in the order of their values.
  public static boolean isInlineInteger(long id) {
    return id > INTEGER_ZERO - INTEGER_LIMIT;
  }

  /// The id that an integer has if the store lacks it.
  public static long inlineId(long value) {
    return INTEGER_ZERO + value;
  }

  public static long inlineValue(long id) {
    return id - INTEGER_ZERO;
  }

  TermBuffer encodeInteger(long value) {
    byte[] digits = Long.toString(value).getBytes(UTF_8);
    buffer.resize(0);
    buffer.append(INTEGER_PREFIX, 0, INTEGER_PREFIX.length);
    buffer.append(digits, 0, digits.length);
    return buffer;
  }

  private static long parseInteger(TermBuffer term) {
    byte[] bytes = term.bytes();
    int start = INTEGER_PREFIX.length;
    if (term.length() <= start || !Arrays.equals(bytes, 0, start, INTEGER_PREFIX, 0, start)) {
      return NOT_INTEGER;
    }
    boolean negative = bytes[start] == '-';
    start += negative ? 1 : 0;
    int digits = term.length() - start;
    if (digits == 0 || digits > 18 || (bytes[start] == '0' && (digits > 1 || negative))) {
      return NOT_INTEGER;
    }
    long value = 0;
    for (int position = start; position < term.length(); position++) {
      int digit = bytes[position] - '0';
      if (digit < 0 || digit > 9) {
        return NOT_INTEGER;
      }
      value = 10 * value + digit;
    }
    return negative ? -value : value;
  }
}
