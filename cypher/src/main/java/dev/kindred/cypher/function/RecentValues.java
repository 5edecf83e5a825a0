package dev.kindred.cypher.function;

import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.term.Term;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// The last long value of each of a function's arguments, so that a list which many rows share is
/// parsed once. It is held weakly, because a plan outlives its runs. The last few regular
/// expressions are kept too. Safe for many threads.
public final class RecentValues {
  private static final int LONG_TEXT = 64;
  private static final int MOST_PATTERNS = 64;

  private final Map<String, Pattern> patterns = new ConcurrentHashMap<>();

  private final AtomicReferenceArray<@Nullable WeakReference<Parsed>> recent;

  private record Parsed(Term term, Value value) {}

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

  Value read(int argument, @Nullable Term term) {
    if (!(term instanceof Term.Literal literal)
        || literal.isString()
        || literal.lexicalForm().length() < LONG_TEXT) {
      return ValueTerms.toValue(term);
    }
    WeakReference<Parsed> held = recent.get(argument);
    Parsed parsed = held == null ? null : held.get();
    if (parsed == null || !parsed.term().equals(term)) {
      parsed = new Parsed(term, ValueTerms.toValue(term));
      recent.set(argument, new WeakReference<>(parsed));
    }
    return parsed.value();
  }
}
