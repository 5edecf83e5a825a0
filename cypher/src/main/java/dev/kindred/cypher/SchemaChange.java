package dev.kindred.cypher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.cypher.procedure.FullTextOptions;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.SchemaCommand;
import dev.kindred.cypher.syntax.SchemaCommand.Rule;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.graph.Declarations;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.StatementException.Reason;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.Transaction;
import dev.kindred.store.constraint.Declaration;
import dev.kindred.store.constraint.Declaration.Sort;
import dev.kindred.store.constraint.ViolationException;
import dev.kindred.text.TextChoices;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/// One run of a command for a constraint or an index. Its refusals are Neo4j's.
record SchemaChange(Transaction transaction, Map<String, Value> parameters) {

  /// Runs a command in a transaction, or in one of its own if that is null.
  static Summary run(
      SchemaCommand command,
      Database database,
      @Nullable Transaction given,
      Map<String, Value> parameters,
      QueryControl control) {
    if (given != null) {
      return new SchemaChange(given, parameters).apply(command);
    }
    try (Transaction own = database.store().begin(control::checkCancelled)) {
      Summary summary = new SchemaChange(own, parameters).apply(command);
      own.commit();
      return summary;
    }
  }

  private Summary apply(SchemaCommand command) {
    List<Declaration> all = Declaration.all(transaction.graph().metadata());
    Map<String, Long> changes = new LinkedHashMap<>();
    Optional<Declaration> changed =
        switch (command) {
          case SchemaCommand.Create create -> create(create, all);
          case SchemaCommand.Drop drop -> drop(drop, all);
          case SchemaCommand.DropRule(Rule rule) -> drop(rule, all);
        };
    changed.ifPresent(
        each ->
            changes.put(
                (each.sort().isConstraint() ? "constraints" : "indexes")
                    + (command instanceof SchemaCommand.Create ? "Added" : "Removed"),
                1L));
    return new Summary(Summary.Effect.SCHEMA, changes, null);
  }

  private Optional<Declaration> create(SchemaCommand.Create create, List<Declaration> all) {
    Rule rule = create.rule();
    if (Set.copyOf(rule.keys()).size() < rule.keys().size()) {
      throw new StatementException(
          Reason.REPEATED_PROPERTY, "A property comes twice among " + rule.keys());
    }
    if (Set.copyOf(rule.owners()).size() < rule.owners().size()) {
      throw rule.onRelationships()
          ? new StatementException(
              Reason.REPEATED_TYPE, "A type comes twice among " + rule.owners())
          : new StatementException(
              Reason.REPEATED_LABEL, "A label comes twice among " + rule.owners());
    }
    if (create.options() != null) {
      FullTextOptions.checkForIndex(constant(create.options()));
    }
    boolean isConstraint = rule.sort().isConstraint();
    String name = create.name() == null ? generatedName(rule) : name(create.name());
    List<Declaration> clashes =
        all.stream()
            .filter(other -> other.name().equals(name) || overlap(rule, rule(other)))
            .sorted(Comparator.comparing(other -> !other.name().equals(name)))
            .toList();
    if (!clashes.isEmpty()) {
      boolean serves =
          !isConstraint
              || clashes.stream()
                  .anyMatch(
                      other ->
                          rule(other).equals(rule)
                              || (other.name().equals(name) && other.sort().isConstraint()));
      if (create.unlessExists() && serves) {
        return Optional.empty();
      }
      throw clash(name, rule, clashes.getFirst());
    }
    Schema schema = new Schema(transaction.graph());
    Declaration declaration =
        new Declaration(
            name,
            rule.sort(),
            rule.onRelationships(),
            rule.owners().stream()
                .map((rule.onRelationships() ? schema.types() : schema.labels())::lasting)
                .toList(),
            rule.keys().stream().map(schema.keys()::lasting).toList());
    try {
      transaction.declare(declaration);
    } catch (ViolationException e) {
      throw new StatementException(
          Reason.CONSTRAINT_CREATION, e.getMessage() + ". It was not created");
    }
    if (rule.sort() == Sort.FULLTEXT) {
      List<String> predicates =
          rule.keys().stream().map(key -> schema.keys().iri(key).value()).toList();
      TextChoices.declare(transaction, new TextChoices.Named(name, predicates));
    }
    return Optional.of(declaration);
  }

  /// Whether two cannot both exist. A uniqueness or key constraint counts as a range index.
  private static boolean overlap(Rule rule, Rule other) {
    return new Rule(other.sort(), rule.onRelationships(), rule.owners(), rule.keys()).equals(other)
        && (rule.sort().isUnique() ? Sort.RANGE : rule.sort())
            == (other.sort().isUnique() ? Sort.RANGE : other.sort());
  }

  private static StatementException clash(String name, Rule rule, Declaration other) {
    boolean isConstraint = other.sort().isConstraint();
    Reason reason;
    if (!other.name().equals(name)) {
      reason = isConstraint ? Reason.CONSTRAINT_EXISTS : Reason.INDEX_EXISTS;
    } else if (rule(other).equals(rule)) {
      reason = Reason.EQUIVALENT_RULE_EXISTS;
    } else {
      reason = isConstraint ? Reason.CONSTRAINT_NAME_EXISTS : Reason.INDEX_NAME_EXISTS;
    }
    return new StatementException(
        reason,
        (rule(other).equals(rule) ? "An equivalent " : "A conflicting ")
            + noun(isConstraint)
            + " already exists: "
            + Declarations.statement(other));
  }

  private Optional<Declaration> drop(SchemaCommand.Drop drop, List<Declaration> all) {
    String name = name(drop.name());
    Optional<Declaration> found = all.stream().filter(each -> each.name().equals(name)).findAny();
    if (!drop.isConstraint() && found.filter(each -> each.sort().isUnique()).isPresent()) {
      throw new StatementException(
          Reason.INDEX_DROP, "The index `" + name + "` belongs to a constraint. Drop that instead");
    }
    found = found.filter(each -> each.sort().isConstraint() == drop.isConstraint());
    if (found.isEmpty() && !drop.ifExists()) {
      throw missing(drop.isConstraint(), "called `" + name + "`");
    }
    found.ifPresent(transaction::withdraw);
    if (found.filter(each -> each.sort() == Sort.FULLTEXT).isPresent()) {
      TextChoices.withdraw(transaction, name);
    }
    return found;
  }

  private Optional<Declaration> drop(Rule rule, List<Declaration> all) {
    Declaration found =
        all.stream()
            .filter(each -> rule(each).equals(rule))
            .findAny()
            .orElseThrow(
                () ->
                    missing(
                        rule.sort().isConstraint(),
                        "like that on " + String.join("|", rule.owners()) + rule.keys()));
    transaction.withdraw(found);
    return Optional.of(found);
  }

  private static StatementException missing(boolean isConstraint, String which) {
    return new StatementException(
        isConstraint ? Reason.CONSTRAINT_DROP : Reason.INDEX_DROP,
        "There is no " + noun(isConstraint) + " " + which + " to drop");
  }

  /// The value of a literal, a parameter, or a map of those.
  private Value constant(Expr expression) {
    return switch (expression) {
      case Expr.Literal(Value value) -> value;
      case Expr.Parameter(String name) ->
          Optional.ofNullable(parameters.get(name))
              .orElseThrow(() -> StatementException.missing(name));
      case Expr.Operation(Operator operator, List<Expr> operands) when operator == Operator.MAP -> {
        SortedMap<String, Value> fields = new TreeMap<>();
        for (int place = 0; place < operands.size(); place += 2) {
          fields.put(
              ((Value.Text) constant(operands.get(place))).value(),
              constant(operands.get(place + 1)));
        }
        yield new Value.Fields(fields);
      }
      default ->
          throw StatementException.unsupported("An option that is no literal, parameter or map");
    };
  }

  private String name(Expr name) {
    String text =
        constant(name).as(Value.Text.class, "The name of a constraint or an index").value();
    if (text.isBlank()) {
      throw StatementException.argument("The name of a constraint or an index cannot be empty");
    }
    return text;
  }

  /// The same for the same rule in any store, so that a script can drop it by that.
  private static String generatedName(Rule rule) {
    String parts =
        String.join(
            "\n",
            rule.sort().name(),
            rule.onRelationships() ? "-" : "",
            String.join("|", rule.owners()),
            String.join("\n", rule.keys()));
    return noun(rule.sort().isConstraint())
        + "_"
        + UUID.nameUUIDFromBytes(parts.getBytes(UTF_8)).toString().substring(0, 8);
  }

  private static String noun(boolean isConstraint) {
    return isConstraint ? "constraint" : "index";
  }

  private static Rule rule(Declaration declaration) {
    return new Rule(
        declaration.sort(),
        declaration.onEdges(),
        declaration.ownerNames(),
        declaration.keyNames());
  }
}
