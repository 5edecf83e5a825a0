package dev.kindred.cypher.syntax;

import dev.kindred.store.constraint.Declaration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A statement that creates or drops a constraint or an index. A name is a literal or a parameter.
public sealed interface SchemaCommand {

  /// What a constraint or an index is, apart from its name.
  ///
  /// @param owners the labels or the types, of which a lookup index has none
  record Rule(
      Declaration.Sort sort, boolean onRelationships, List<String> owners, List<String> keys) {}

  /// Makes a constraint or an index.
  ///
  /// @param options those of a full-text index. Others have none that matter here.
  record Create(@Nullable Expr name, Rule rule, boolean unlessExists, @Nullable Expr options)
      implements SchemaCommand {
    Create(@Nullable Expr name, Rule rule, boolean unlessExists) {
      this(name, rule, unlessExists, null);
    }
  }

  record Drop(Expr name, boolean isConstraint, boolean ifExists) implements SchemaCommand {}

  /// The way in which Neo4j 3 dropped them.
  record DropRule(Rule rule) implements SchemaCommand {}
}
