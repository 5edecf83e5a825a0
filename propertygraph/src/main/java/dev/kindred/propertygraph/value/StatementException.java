package dev.kindred.propertygraph.value;

import dev.kindred.store.KindredException;
import dev.kindred.store.constraint.ViolationException;

/// A statement is wrong, or cannot be run. It has changed nothing.
public final class StatementException extends KindredException {
  private static final long serialVersionUID = 1;

  /// What went wrong, with the status code by which Neo4j's clients know it.
  public enum Reason {
    SYNTAX("Statement.SyntaxError"),
    /// A string does not spell the value that it should. Unlike [#SYNTAX], it may come from a row.
    UNREADABLE("Statement.SyntaxError"),
    SEMANTIC("Statement.SemanticError"),
    UNSUPPORTED("Statement.UnsupportedOperationError"),
    PARAMETER_MISSING("Statement.ParameterMissing"),
    TYPE("Statement.TypeError"),
    ARGUMENT("Statement.ArgumentError"),
    ARITHMETIC("Statement.ArithmeticError"),
    ENTITY_NOT_FOUND("Statement.EntityNotFound"),
    EXTERNAL_RESOURCE("Statement.ExternalResourceFailed"),
    DATABASE_NOT_FOUND("Database.DatabaseNotFound"),
    TRANSACTION_START("Neo.DatabaseError.Transaction.TransactionStartFailed"),
    ACCESS_MODE("Statement.AccessMode"),
    PROCEDURE_NOT_FOUND("Procedure.ProcedureNotFound"),
    PROCEDURE_FAILED("Procedure.ProcedureCallFailed"),
    EQUIVALENT_RULE_EXISTS("Schema.EquivalentSchemaRuleAlreadyExists"),
    CONSTRAINT_EXISTS("Schema.ConstraintAlreadyExists"),
    CONSTRAINT_NAME_EXISTS("Schema.ConstraintWithNameAlreadyExists"),
    INDEX_EXISTS("Schema.IndexAlreadyExists"),
    INDEX_NAME_EXISTS("Schema.IndexWithNameAlreadyExists"),
    INDEX_NOT_FOUND("Schema.IndexNotFound"),
    REPEATED_PROPERTY("Schema.RepeatedPropertyInCompositeSchema"),
    REPEATED_LABEL("Schema.RepeatedLabelInSchema"),
    REPEATED_TYPE("Schema.RepeatedRelationshipTypeInSchema"),
    CONSTRAINT_CREATION("Neo.DatabaseError.Schema.ConstraintCreationFailed"),
    CONSTRAINT_DROP("Neo.DatabaseError.Schema.ConstraintDropFailed"),
    INDEX_DROP("Neo.DatabaseError.Schema.IndexDropFailed"),
    CONSTRAINT("Schema.ConstraintValidationFailed");

    private final String code;

    Reason(String code) {
      this.code = code;
    }

    public String code() {
      return code.startsWith("Neo.") ? code : "Neo.ClientError." + code;
    }
  }

  private final Reason reason;

  public StatementException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  public static StatementException syntax(String message) {
    return new StatementException(Reason.SYNTAX, message);
  }

  public static StatementException unsupported(String feature) {
    return new StatementException(Reason.UNSUPPORTED, feature + " is not supported");
  }

  public static StatementException argument(String message) {
    return new StatementException(Reason.ARGUMENT, message);
  }

  public static StatementException type(String message) {
    return new StatementException(Reason.TYPE, message);
  }

  public static StatementException missing(String parameter) {
    return new StatementException(
        Reason.PARAMETER_MISSING, "The parameter $" + parameter + " is missing");
  }

  public static StatementException violation(ViolationException cause) {
    return new StatementException(Reason.CONSTRAINT, String.valueOf(cause.getMessage()));
  }

  public static StatementException writeInReadMode() {
    return new StatementException(Reason.ACCESS_MODE, "Writing in read access mode is not allowed");
  }

  /// Something was given a value of a type that it does not take.
  public static StatementException mismatch(String taker, Type given) {
    return new StatementException(Reason.TYPE, taker + " cannot take " + given.description());
  }

  public Reason reason() {
    return reason;
  }
}
