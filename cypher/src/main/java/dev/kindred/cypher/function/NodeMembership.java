package dev.kindred.cypher.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// `node IN list`. A node equals only itself, so the engine can compare ids.
public enum NodeMembership implements ScalarFunction {
  INSTANCE;

  @Override
  public Optional<Function<Term, List<@Nullable Term>>> members() {
    return Optional.of(NodeMembership::nodesAndNulls);
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    Value list = ValueTerms.toValue(arguments[1]);
    if (list.isNull()) {
      return null;
    }
    if (arguments[0] == null) {
      return list.as(Value.Items.class, "IN").values().isEmpty() ? Term.FALSE : null;
    }
    List<@Nullable Term> members = nodesAndNulls(Objects.requireNonNull(arguments[1]));
    return members.contains(arguments[0]) ? Term.TRUE : members.contains(null) ? null : Term.FALSE;
  }

  private static List<@Nullable Term> nodesAndNulls(Term held) {
    Value list = ValueTerms.toValue(held);
    List<@Nullable Term> members = new ArrayList<>();
    for (Value element :
        list.isNull() ? List.of(list) : list.as(Value.Items.class, "IN").values()) {
      if (element.isNull() || element instanceof Value.Node) {
        members.add(ValueTerms.toTermOrNull(element));
      }
    }
    return members;
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    return "(" + String.join(" IN ", arguments) + ")";
  }

  @Override
  public boolean isPortable() {
    return true;
  }
}
