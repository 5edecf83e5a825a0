package dev.kindred.cypher.syntax;

import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Lexer;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.TypeContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.TypeListSuffixContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.TypeNameContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.TypeNullabilityContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.TypePartContext;

/// Reads a type, such as `LIST<INTEGER NOT NULL> | STRING`, as the list of its alternatives that
/// [Operator#IS_TYPED] takes.
final class TypeReader {
  private static final Value NULL = named(Type.NULL);

  private TypeReader() {}

  static Value.Items read(TypeContext type) {
    List<List<Value>> parts = type.typePart().stream().map(TypeReader::read).toList();
    if (parts.stream()
            .filter(part -> part.stream().anyMatch(each -> !each.equals(NULL)))
            .map(part -> part.contains(NULL))
            .distinct()
            .count()
        > 1) {
      throw Tokens.error(type, "either all the types of a union are NOT NULL, or none is");
    }
    return Value.Items.of(parts.stream().flatMap(List::stream).distinct());
  }

  private static List<Value> read(TypePartContext part) {
    TypeNameContext name = part.typeName();
    boolean isUnion = name.ANY() != null && name.type() != null;
    List<Value> type = isUnion ? read(name.type()).values() : alternatives(name);
    if (part.typeNullability() != null || !(isUnion || name.NOTHING() != null)) {
      type = withNull(type, part.typeNullability());
    }
    for (TypeListSuffixContext list : part.typeListSuffix()) {
      type = withNull(List.of(new Value.Items(type)), list.typeNullability());
    }
    return type;
  }

  private static List<Value> withNull(List<Value> type, @Nullable TypeNullabilityContext notNull) {
    List<Value> alternatives = new ArrayList<>(type);
    alternatives.remove(NULL);
    if (notNull == null) {
      alternatives.add(NULL);
    }
    return alternatives;
  }

  private static List<Value> alternatives(TypeNameContext name) {
    if (name.NOTHING() != null || name.NULL() != null) {
      return List.of();
    }
    if (name.type() != null) {
      return List.of(read(name.type()));
    }
    return List.of(name.PROPERTY() != null ? new Value.Text("PROPERTY") : named(simple(name)));
  }

  private static Type simple(TypeNameContext name) {
    if (name.DATETIME() != null || name.TIMESTAMP() != null) {
      return isZoned(name) ? Type.ZONED_DATETIME : Type.LOCAL_DATETIME;
    }
    if (!name.TIME().isEmpty()) {
      return isZoned(name) ? Type.ZONED_TIME : Type.LOCAL_TIME;
    }
    return switch (name.stop.getType()) {
      case Cypher5Lexer.BOOL, Cypher5Lexer.BOOLEAN -> Type.BOOLEAN;
      case Cypher5Lexer.VARCHAR, Cypher5Lexer.STRING -> Type.STRING;
      case Cypher5Lexer.INT, Cypher5Lexer.INTEGER -> Type.INTEGER;
      case Cypher5Lexer.FLOAT -> Type.FLOAT;
      case Cypher5Lexer.DATE -> Type.DATE;
      case Cypher5Lexer.DURATION -> Type.DURATION;
      case Cypher5Lexer.POINT -> Type.POINT;
      case Cypher5Lexer.NODE, Cypher5Lexer.VERTEX -> Type.NODE;
      case Cypher5Lexer.RELATIONSHIP, Cypher5Lexer.EDGE -> Type.RELATIONSHIP;
      case Cypher5Lexer.MAP -> Type.MAP;
      case Cypher5Lexer.PATH, Cypher5Lexer.PATHS -> Type.PATH;
      default -> Type.ANY;
    };
  }

  private static boolean isZoned(TypeNameContext name) {
    return name.ZONED() != null || name.WITH() != null;
  }

  private static Value named(Type type) {
    return new Value.Text(type.name());
  }
}
