package dev.kindred.functions.value;

import dev.kindred.store.term.Term;
import org.jspecify.annotations.Nullable;

/// An `xsd:boolean`.
public enum Truth implements Value {
  FALSE,
  TRUE;

  public static Truth of(boolean holds) {
    return holds ? TRUE : FALSE;
  }

  public static Term.Literal literal(boolean holds) {
    return holds ? Term.TRUE : Term.FALSE;
  }

  static @Nullable Truth parse(String form) {
    return switch (form) {
      case "true", "1" -> TRUE;
      case "false", "0" -> FALSE;
      default -> null;
    };
  }

  @Override
  public Term.Literal toLiteral() {
    return literal(this == TRUE);
  }
}
