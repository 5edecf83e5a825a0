package dev.kindred.cypher.syntax;

import dev.kindred.store.constraint.Declaration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A statement that creates or drops a constraint or an index. A name is a literal or a parameter.
public sealed interface SchemaCommand {

  /// What a constraint or an index is, apart from its name.
  ///
  /// @param owner the label or the type, which is empty for a lookup index
  record Rule(Declaration.Sort sort, boolean onRelationships, String owner, List<String> keys) {}

  record Create(@Nullable Expr name, Rule rule, boolean unlessExists) implements SchemaCommand {}

  record Drop(Expr name, boolean isConstraint, boolean ifExists) implements SchemaCommand {}

  /// The way in which Neo4j 3 dropped them.
  record DropRule(Rule rule) implements SchemaCommand {}
}
