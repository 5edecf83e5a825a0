package dev.kindred.functions.xpath;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression.Comparison;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Text;
import dev.kindred.functions.value.Truth;
import dev.kindred.functions.value.Value;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// `IN` with constant items: one lookup that gives what comparing with each by `=`, and joining the
/// results by `||`, would. So a miss is an error if any of those comparisons is.
public final class OneOf implements ScalarFunction {
  private static final int ITEMS_SHOWN = 4;

  private final int size;
  private final List<Term> shown;

  /// The items that equal only themselves.
  private final Set<Term> plain = new LinkedHashSet<>();

  /// The items that other terms may equal too: all values but strings, and triple terms.
  private final List<Term> valued = new ArrayList<>();

  private final NumberSet numbers;

  /// Times, durations and truth values, by a key that equal ones share.
  private final Map<Term, List<Term>> byKey = new HashMap<>();

  /// The objects of the triple terms, by subject and predicate.
  private final Map<List<Term>, OneOf> objects = new HashMap<>();

  /// Whether some item is a literal without a language, and whether one such has no known value.
  private boolean hasUntagged;

  private boolean hasUnknown;

  public OneOf(Collection<Term> items) {
    Set<Term> distinct = new LinkedHashSet<>(items);
    this.size = distinct.size();
    this.shown = distinct.stream().limit(ITEMS_SHOWN).toList();
    List<Numeric> numeric = new ArrayList<>();
    Map<List<Term>, List<Term>> triples = new HashMap<>();
    for (Term item : distinct) {
      Value value = Value.of(item);
      hasUntagged |= isUntagged(item);
      hasUnknown |= isUntagged(item) && value == null;
      if (item instanceof Term.TripleTerm triple) {
        triples.computeIfAbsent(start(triple), _ -> new ArrayList<>()).add(triple.object());
      } else if (value == null || value instanceof Text) {
        plain.add(item);
        continue;
      } else if (value instanceof Numeric number) {
        numeric.add(number);
      } else {
        byKey.computeIfAbsent(EqualityKeys.key(item), _ -> new ArrayList<>(1)).add(item);
      }
      valued.add(item);
    }
    this.numbers = new NumberSet(numeric);
    triples.forEach((start, ends) -> objects.put(start, new OneOf(ends)));
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    Term term = arguments[0];
    Truth found = term == null ? null : find(term);
    return found == null ? null : found.toLiteral();
  }

  private @Nullable Truth find(Term term) {
    if (term instanceof Term.TripleTerm triple) {
      OneOf ends = objects.get(start(triple));
      return ends == null ? Truth.FALSE : ends.find(triple.object());
    }
    if (plain.contains(term)) {
      return Truth.TRUE;
    }
    if (!isUntagged(term)) {
      return Truth.FALSE;
    }
    Truth found =
        switch (Value.of(term)) {
          case null -> hasUntagged ? null : Truth.FALSE;
          case Text _ -> Truth.FALSE;
          case Numeric number -> Truth.of(numbers.contains(number));
          default -> findByKey(term);
        };
    return found == Truth.FALSE && hasUnknown ? null : found;
  }

  private @Nullable Truth findByKey(Term term) {
    Truth result = Truth.FALSE;
    for (Term item : byKey.getOrDefault(EqualityKeys.key(term), List.of())) {
      Term equal = Comparisons.test(Comparison.EQUAL, term, item);
      if (Term.TRUE.equals(equal)) {
        return Truth.TRUE;
      }
      result = equal == null ? null : result;
    }
    return result;
  }

  private static boolean isUntagged(Term term) {
    return term instanceof Term.Literal literal && literal.language().isEmpty();
  }

  private static List<Term> start(Term.TripleTerm triple) {
    return List.of(triple.subject(), triple.predicate());
  }

  public boolean hasPlainItems() {
    return !plain.isEmpty();
  }

  /// Whether a term is one of the [#plainItems].
  public boolean hasPlain(Term term) {
    return plain.contains(term);
  }

  /// Whether a number equals an item.
  public boolean hasNumber(Numeric number) {
    return numbers.contains(number);
  }

  /// The same for an integer, which is quicker.
  public boolean hasInteger(long number) {
    return numbers.contains(number);
  }

  /// The items that equal only themselves.
  public List<Term> plainItems() {
    return List.copyOf(plain);
  }

  /// The items that other terms may equal too.
  public List<Term> valuedItems() {
    return Collections.unmodifiableList(valued);
  }

  /// Whether the terms of a category give true if they are plain items, and otherwise false.
  public boolean isDecidedByIdentity(Kind.Category category) {
    return switch (category) {
      case TYPED, UNTYPED, GENERIC, TAGGED -> true;
      case STRING -> !hasUnknown;
      case NUMBER, TIME -> !hasUnknown && valued.isEmpty();
      case LITERAL, TRIPLE_TERM, RECENT -> !hasUntagged && valued.isEmpty();
    };
  }

  /// Whether every literal that is not found gives an error, unless it has a language.
  public boolean failsOnMisses() {
    return hasUnknown;
  }

  @Override
  public Optional<List<Term>> acceptedTerms() {
    return valued.isEmpty() ? Optional.of(plainItems()) : Optional.empty();
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    return arguments.getFirst()
        + " IN ("
        + shown.stream()
            .map(
                item ->
                    Value.of(item) instanceof Numeric && item instanceof Term.Literal number
                        ? number.lexicalForm()
                        : item.toString())
            .collect(Collectors.joining(", "))
        + (size > shown.size() ? " and " + (size - shown.size()) + " more)" : ")");
  }

  @Override
  public boolean isPortable() {
    return true;
  }
}
