package dev.kindred.engine.batch;

import dev.kindred.engine.QueryControl;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Numbers the terms that a query makes and the store lacks. Safe for many threads.
final class ComputedTerms {
  /// The map entry, the list slot and the term's objects.
  private static final int OVERHEAD_BYTES = 160;

  private final QueryControl control;
  private final Map<Term, Integer> numbers = new HashMap<>();
  private final List<Term> terms = new ArrayList<>();

  ComputedTerms(QueryControl control) {
    this.control = control;
  }

  synchronized int number(Term term, int encodedLength) {
    Integer known = numbers.get(term);
    if (known != null) {
      return known;
    }
    control.charge(OVERHEAD_BYTES + 2L * encodedLength);
    numbers.put(term, terms.size());
    terms.add(term);
    return terms.size() - 1;
  }

  synchronized Term get(int number) {
    return terms.get(number);
  }
}
