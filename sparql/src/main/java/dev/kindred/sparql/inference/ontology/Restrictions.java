package dev.kindred.sparql.inference.ontology;

import dev.kindred.store.graph.Dictionary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Puts one restriction below another where OWL 2 RL does: if they have the same value and its
/// property is a subproperty, or the same property and its class is a subclass.
final class Restrictions {
  private final Map<Condition, List<Long>> types = new HashMap<>();
  private final Hierarchy properties;
  private final Runnable checkCancelled;

  /// @param object a value if `exact`, and otherwise a class
  private record Condition(long role, long object, boolean exact) {}

  /// @param properties roles as `rdfs:subPropertyOf` and `owl:equivalentProperty` order them
  Restrictions(Collection<Definition> definitions, Hierarchy properties, Runnable checkCancelled) {
    this.properties = properties;
    this.checkCancelled = checkCancelled;
    for (Definition definition : definitions) {
      Condition condition =
          switch (definition) {
            case Definition.HasValue has -> new Condition(has.role(), has.value(), true);
            case Definition.SomeValues some -> new Condition(some.role(), some.filler(), false);
            case Definition.Intersection _ -> null;
          };
      if (condition != null) {
        types.computeIfAbsent(condition, _ -> new ArrayList<>()).add(definition.type());
      }
    }
  }

  /// The hierarchy of some subclasses and of those that follow, which are added to them. Each may
  /// lead to more, since a restriction can be the class of another.
  Hierarchy order(Pairs subclasses) {
    // Those with one condition form a ring, so one of them can stand for all.
    for (List<Long> alike : types.values()) {
      for (int index = 0; alike.size() > 1 && index < alike.size(); index++) {
        subclasses.add(alike.get(index), alike.get((index + 1) % alike.size()));
      }
    }
    while (true) {
      Hierarchy classes = new Hierarchy(subclasses);
      int before = subclasses.size();
      types.forEach(
          (condition, alike) -> {
            checkCancelled.run();
            long type = alike.getFirst();
            long[] known = classes.directlyAbove(type);
            for (Condition wider : wider(condition, classes)) {
              List<Long> others = types.get(wider);
              if (others != null
                  && others.getFirst() != type
                  && Arrays.binarySearch(known, others.getFirst()) < 0) {
                subclasses.add(type, others.getFirst());
              }
            }
          });
      if (subclasses.size() == before) {
        return classes;
      }
    }
  }

  private List<Condition> wider(Condition condition, Hierarchy classes) {
    List<Condition> wider = new ArrayList<>();
    for (long role : properties.above(condition.role())) {
      wider.add(new Condition(role, condition.object(), condition.exact()));
    }
    if (!condition.exact()) {
      wider.add(new Condition(condition.role(), Dictionary.NONE, false));
      for (long filler : classes.above(condition.object())) {
        wider.add(new Condition(condition.role(), filler, false));
      }
    }
    return wider;
  }
}
