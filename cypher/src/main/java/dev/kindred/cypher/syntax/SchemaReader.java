package dev.kindred.cypher.syntax;

import dev.kindred.cypher.syntax.SchemaCommand.Rule;
import dev.kindred.store.constraint.Declaration.Sort;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Lexer;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CommandContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CommandNodePatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CommandRelPatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ConstraintIsUniqueContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ConstraintKeyContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ConstraintTypeContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ConstraintTypedContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CreateCommandContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CreateConstraintContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CreateFulltextIndexContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CreateIndexContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CreateIndex_Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CreateLookupIndexContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.DropCommandContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.DropConstraintContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.DropIndexContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.EnclosedPropertyListContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.FulltextNodePatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.FulltextRelPatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.LabelTypeContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MapOrParameterContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.NonEmptyNameListContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.OldCreateIndexContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PropertyContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PropertyListContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SymbolicNameOrStringParameterContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.VariableContext;

/// Reads the commands for constraints and indexes, in the spellings of Neo4j 3, 4 and 5.
final class SchemaReader {
  private SchemaReader() {}

  /// Such a command, or null if it is another.
  static @Nullable SchemaCommand read(CommandContext command) {
    CreateCommandContext create = command.createCommand();
    DropCommandContext drop = command.dropCommand();
    if (create != null && (create.createConstraint() != null || create.createIndex() != null)) {
      if (create.REPLACE() != null) {
        throw Tokens.error(create, "OR REPLACE cannot be used here. Write IF NOT EXISTS");
      }
      return create.createIndex() == null
          ? constraint(create.createConstraint())
          : index(create.createIndex());
    }
    if (drop != null && drop.dropConstraint() != null) {
      return drop(drop.dropConstraint());
    }
    return drop == null || drop.dropIndex() == null ? null : drop(drop.dropIndex());
  }

  private static SchemaCommand constraint(CreateConstraintContext create) {
    ConstraintTypeContext type = create.constraintType();
    Sort sort =
        switch (type) {
          case ConstraintIsUniqueContext _ -> Sort.UNIQUE;
          case ConstraintKeyContext _ -> Sort.KEY;
          case ConstraintTypedContext _ ->
              throw Tokens.unsupported(type, "A constraint on a property's type");
          default -> Sort.EXISTENCE;
        };
    boolean onNodes = create.commandNodePattern() != null;
    for (int other :
        onNodes
            ? List.of(Cypher5Lexer.REL, Cypher5Lexer.RELATIONSHIP)
            : List.of(Cypher5Lexer.NODE)) {
      if (type.getToken(other, 0) != null) {
        throw Tokens.error(
            type, "this constraint is not one for " + (onNodes ? "nodes" : "relationships"));
      }
    }
    Expr name = name(create.symbolicNameOrStringParameter());
    // Neo4j 3 had no names, and let a script create the same one again.
    return new SchemaCommand.Create(
        name,
        rule(
            sort,
            create.commandNodePattern(),
            create.commandRelPattern(),
            type.getRuleContext(PropertyListContext.class, 0)),
        create.IF() != null || (create.ON() != null && name == null));
  }

  private static SchemaCommand index(CreateIndexContext create) {
    if (create.createFulltextIndex() != null) {
      return fullText(create.createFulltextIndex());
    }
    Tokens.refuse(create.VECTOR() == null ? null : create, "A vector index");
    OldCreateIndexContext old = create.oldCreateIndex();
    if (old != null) {
      return new SchemaCommand.Create(
          null, oldIndex(old.labelType(), old.nonEmptyNameList()), true);
    }
    if (create.createLookupIndex() != null) {
      return lookup(create.createLookupIndex());
    }
    CreateIndex_Context index = create.createIndex_();
    Sort sort =
        create.TEXT() != null ? Sort.TEXT : create.POINT() != null ? Sort.POINT : Sort.RANGE;
    return new SchemaCommand.Create(
        name(index.symbolicNameOrStringParameter()),
        rule(sort, index.commandNodePattern(), index.commandRelPattern(), index.propertyList()),
        index.IF() != null);
  }

  private static SchemaCommand fullText(CreateFulltextIndexContext index) {
    FulltextNodePatternContext node = index.fulltextNodePattern();
    FulltextRelPatternContext relationship = index.fulltextRelPattern();
    EnclosedPropertyListContext keys = index.enclosedPropertyList();
    for (VariableContext used : keys.variable()) {
      requireSame(node == null ? relationship.variable() : node.variable(), used);
    }
    return new SchemaCommand.Create(
        name(index.symbolicNameOrStringParameter()),
        new Rule(
            Sort.FULLTEXT,
            node == null,
            (node == null ? relationship.symbolicNameString() : node.symbolicNameString())
                .stream().map(Tokens::name).toList(),
            keys.property().stream().map(key -> Tokens.name(key.propertyKeyName())).toList()),
        index.IF() != null,
        index.commandOptions() == null ? null : options(index.commandOptions().mapOrParameter()));
  }

  private static Expr options(MapOrParameterContext options) {
    return options.map() == null
        ? ExpressionReader.parameter(options.parameter())
        : ExpressionReader.map(options.map());
  }

  private static SchemaCommand lookup(CreateLookupIndexContext index) {
    boolean onRelationships = index.lookupIndexRelPattern() != null;
    String function = onRelationships ? "type" : "labels";
    if (!Tokens.name(index.symbolicNameString()).equalsIgnoreCase(function)) {
      throw Tokens.error(index.symbolicNameString(), "this lookup index is on " + function + "()");
    }
    requireSame(
        onRelationships
            ? index.lookupIndexRelPattern().variable()
            : index.lookupIndexNodePattern().variable(),
        index.variable());
    return new SchemaCommand.Create(
        name(index.symbolicNameOrStringParameter()),
        new Rule(Sort.LOOKUP, onRelationships, List.of(), List.of()),
        index.IF() != null);
  }

  private static SchemaCommand drop(DropConstraintContext drop) {
    Expr name = name(drop.symbolicNameOrStringParameter());
    if (name != null) {
      return new SchemaCommand.Drop(name, true, drop.IF() != null);
    }
    Sort sort =
        drop.UNIQUE() != null ? Sort.UNIQUE : drop.KEY() != null ? Sort.KEY : Sort.EXISTENCE;
    return new SchemaCommand.DropRule(
        rule(sort, drop.commandNodePattern(), drop.commandRelPattern(), drop.propertyList()));
  }

  private static SchemaCommand drop(DropIndexContext drop) {
    Expr name = name(drop.symbolicNameOrStringParameter());
    return name == null
        ? new SchemaCommand.DropRule(oldIndex(drop.labelType(), drop.nonEmptyNameList()))
        : new SchemaCommand.Drop(name, false, drop.IF() != null);
  }

  private static Rule oldIndex(LabelTypeContext label, NonEmptyNameListContext keys) {
    return new Rule(
        Sort.RANGE,
        false,
        List.of(Tokens.name(label.symbolicNameString())),
        keys.symbolicNameString().stream().map(Tokens::name).toList());
  }

  private static Rule rule(
      Sort sort,
      @Nullable CommandNodePatternContext node,
      CommandRelPatternContext relationship,
      PropertyListContext list) {
    EnclosedPropertyListContext several = list.enclosedPropertyList();
    List<PropertyContext> keys = several == null ? List.of(list.property()) : several.property();
    for (VariableContext used : several == null ? List.of(list.variable()) : several.variable()) {
      requireSame(node == null ? relationship.variable() : node.variable(), used);
    }
    if (keys.size() > 1 && !sort.isUnique() && sort != Sort.RANGE) {
      throw Tokens.error(
          list, "only a uniqueness or key constraint or a range index takes several properties");
    }
    return new Rule(
        sort,
        node == null,
        List.of(
            Tokens.name(
                node == null
                    ? relationship.relType().symbolicNameString()
                    : node.labelType().symbolicNameString())),
        keys.stream().map(key -> Tokens.name(key.propertyKeyName())).toList());
  }

  private static void requireSame(VariableContext declared, VariableContext used) {
    if (!Tokens.name(declared).equals(Tokens.name(used))) {
      throw Tokens.error(used, "the variable '" + Tokens.name(used) + "' is not defined here");
    }
  }

  private static @Nullable Expr name(@Nullable SymbolicNameOrStringParameterContext name) {
    if (name == null) {
      return null;
    }
    return name.parameter() == null
        ? Expr.Literal.text(Tokens.name(name.symbolicNameString()))
        : ExpressionReader.parameter(name.parameter());
  }
}
