package dev.kindred.gremlin.translate.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.gremlin.structure.GremlinValues;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// The one term of all the objects of a key that read as equal Java objects.
public record Canonical(Term key) implements Pure {
  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    Term term = arguments[0];
    if (term == null || Literals.isResource(term)) {
      return term;
    }
    try {
      Object value = sorted(GremlinValues.toJava(key, term));
      return value == null ? term : GremlinValues.toTerm(Literals.OWN_KEY, value);
    } catch (IllegalArgumentException _) {
      // Loaded RDF may have a value too large or too deep for Gremlin to write.
      return term;
    }
  }

  private static @Nullable Object sorted(@Nullable Object value) {
    return switch (value) {
      case Map<?, ?> map -> {
        Map<String, @Nullable Object> entries = new TreeMap<>();
        map.forEach((name, entry) -> entries.put((String) name, sorted(entry)));
        yield entries;
      }
      case Collection<?> items -> {
        List<@Nullable Object> list = new ArrayList<>();
        items.forEach(item -> list.add(sorted(item)));
        if (items instanceof Set) {
          list.sort(Comparator.comparing(item -> item == null ? "" : item + " " + item.getClass()));
        }
        yield items instanceof Set ? new LinkedHashSet<>(list) : list;
      }
      case null, default -> value;
    };
  }

  @Override
  public String title() {
    return "value";
  }
}
