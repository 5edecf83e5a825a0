package dev.kindred.cypher.function;

import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.term.Term;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// The last long value of each of a function's arguments, so that a list which many rows share is
/// parsed once. It is held weakly, because a plan outlives its runs. The last few regular
/// expressions are kept too. Safe for many threads.
public final class RecentValues {
  private static final int LONG_TEXT = 64;
  private static final int MOST_PATTERNS = 64;

  private final Map<String, Pattern> patterns = new ConcurrentHashMap<>();

  private final AtomicReferenceArray<@Nullable WeakReference<Parsed>> recent;

  private static final class Parsed {
    /// The latest of the equal terms, since one is compared with itself at once.
    volatile Term term;

    final Value value;
    private boolean wasSearched;
    private @Nullable Set<Value> members;

    Parsed(Term term) {
      this.term = term;
      this.value = ValueTerms.toValue(term);
    }

    /// Null the first time, since a set does not repay one search.
    synchronized @Nullable Set<Value> members() {
      if (wasSearched && members == null) {
        members =
            ((Value.Items) value).values().stream().map(Values::key).collect(Collectors.toSet());
      }
      wasSearched = true;
      return members;
    }
  }

  public RecentValues(int arguments) {
    this.recent = new AtomicReferenceArray<>(arguments);
  }

  Pattern pattern(String text) {
    Pattern pattern = patterns.get(text);
    if (pattern == null) {
      if (patterns.size() >= MOST_PATTERNS) {
        patterns.clear();
      }
      pattern = Pattern.compile(text);
      patterns.put(text, pattern);
    }
    return pattern;
  }

  /// `wanted IN list` by one lookup, or null unless many rows share the list and `wanted` is a
  /// value that equals just what DISTINCT takes for it.
  @SuppressWarnings("ReferenceEquality") // Comparing the elements is the cost to be spared.
  @Nullable Value lookUp(Value wanted, Value.Items list) {
    if (wanted instanceof Value.Items
        || wanted instanceof Value.Fields
        || !Values.equal(wanted, wanted).isTrue()) {
      return null;
    }
    for (int argument = 0; argument < recent.length(); argument++) {
      WeakReference<Parsed> held = recent.get(argument);
      Parsed parsed = held == null ? null : held.get();
      Set<Value> members = parsed != null && parsed.value == list ? parsed.members() : null;
      if (members != null) {
        return members.contains(Values.key(wanted))
            ? Value.Truth.TRUE
            : members.contains(Value.Null.NULL) ? Value.Null.NULL : Value.Truth.FALSE;
      }
    }
    return null;
  }

  Value read(int argument, @Nullable Term term) {
    if (!(term instanceof Term.Literal literal)
        || literal.isString()
        || literal.lexicalForm().length() < LONG_TEXT) {
      return ValueTerms.toValue(term);
    }
    WeakReference<Parsed> held = recent.get(argument);
    Parsed parsed = held == null ? null : held.get();
    if (parsed == null || !parsed.term.equals(term)) {
      parsed = new Parsed(term);
      recent.set(argument, new WeakReference<>(parsed));
    } else {
      parsed.term = term;
    }
    return parsed.value;
  }
}
