package dev.kindred.cypher.value;

import dev.kindred.store.KindredException;

/// A statement is wrong, or cannot be run. It has changed nothing.
public final class CypherException extends KindredException {
  private static final long serialVersionUID = 1;

  /// What went wrong, with the status code by which Neo4j's clients know it.
  public enum Reason {
    SYNTAX("Statement.SyntaxError"),
    UNSUPPORTED("Statement.UnsupportedOperationError"),
    PARAMETER_MISSING("Statement.ParameterMissing"),
    TYPE("Statement.TypeError"),
    ARGUMENT("Statement.ArgumentError"),
    ARITHMETIC("Statement.ArithmeticError"),
    ENTITY_NOT_FOUND("Statement.EntityNotFound"),
    CONSTRAINT("Schema.ConstraintValidationFailed");

    private final String code;

    Reason(String code) {
      this.code = code;
    }

    public String code() {
      return "Neo.ClientError." + code;
    }
  }

  private final Reason reason;

  public CypherException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  public static CypherException syntax(String message) {
    return new CypherException(Reason.SYNTAX, message);
  }

  public static CypherException unsupported(String feature) {
    return new CypherException(Reason.UNSUPPORTED, feature + " is not supported");
  }

  public static CypherException argument(String message) {
    return new CypherException(Reason.ARGUMENT, message);
  }

  /// Something was given a value of a type that it does not take.
  public static CypherException mismatch(String taker, Type given) {
    return new CypherException(Reason.TYPE, taker + " cannot take " + given.description());
  }

  public Reason reason() {
    return reason;
  }
}
