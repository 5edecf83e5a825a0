package dev.kindred.sparql.function;

import dev.kindred.functions.xpath.Builtin;
import org.apache.jena.sparql.expr.E_Add;
import org.apache.jena.sparql.expr.E_AdjustToTimezone;
import org.apache.jena.sparql.expr.E_BNode;
import org.apache.jena.sparql.expr.E_Coalesce;
import org.apache.jena.sparql.expr.E_Datatype;
import org.apache.jena.sparql.expr.E_DateTimeDay;
import org.apache.jena.sparql.expr.E_DateTimeHours;
import org.apache.jena.sparql.expr.E_DateTimeMinutes;
import org.apache.jena.sparql.expr.E_DateTimeMonth;
import org.apache.jena.sparql.expr.E_DateTimeSeconds;
import org.apache.jena.sparql.expr.E_DateTimeTZ;
import org.apache.jena.sparql.expr.E_DateTimeTimezone;
import org.apache.jena.sparql.expr.E_DateTimeYear;
import org.apache.jena.sparql.expr.E_Divide;
import org.apache.jena.sparql.expr.E_EBV;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_GreaterThan;
import org.apache.jena.sparql.expr.E_GreaterThanOrEqual;
import org.apache.jena.sparql.expr.E_HasLang;
import org.apache.jena.sparql.expr.E_HasLangDir;
import org.apache.jena.sparql.expr.E_IsBlank;
import org.apache.jena.sparql.expr.E_IsIRI;
import org.apache.jena.sparql.expr.E_IsLiteral;
import org.apache.jena.sparql.expr.E_IsNumeric;
import org.apache.jena.sparql.expr.E_IsTriple;
import org.apache.jena.sparql.expr.E_Lang;
import org.apache.jena.sparql.expr.E_LangDir;
import org.apache.jena.sparql.expr.E_LangMatches;
import org.apache.jena.sparql.expr.E_LessThan;
import org.apache.jena.sparql.expr.E_LessThanOrEqual;
import org.apache.jena.sparql.expr.E_MD5;
import org.apache.jena.sparql.expr.E_Multiply;
import org.apache.jena.sparql.expr.E_NotEquals;
import org.apache.jena.sparql.expr.E_Now;
import org.apache.jena.sparql.expr.E_NumAbs;
import org.apache.jena.sparql.expr.E_NumCeiling;
import org.apache.jena.sparql.expr.E_NumFloor;
import org.apache.jena.sparql.expr.E_NumRound;
import org.apache.jena.sparql.expr.E_OpNumericIntegerDivide;
import org.apache.jena.sparql.expr.E_OpNumericMod;
import org.apache.jena.sparql.expr.E_Random;
import org.apache.jena.sparql.expr.E_SHA1;
import org.apache.jena.sparql.expr.E_SHA224;
import org.apache.jena.sparql.expr.E_SHA256;
import org.apache.jena.sparql.expr.E_SHA384;
import org.apache.jena.sparql.expr.E_SHA512;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.E_StrAfter;
import org.apache.jena.sparql.expr.E_StrBefore;
import org.apache.jena.sparql.expr.E_StrConcat;
import org.apache.jena.sparql.expr.E_StrContains;
import org.apache.jena.sparql.expr.E_StrDatatype;
import org.apache.jena.sparql.expr.E_StrEncodeForURI;
import org.apache.jena.sparql.expr.E_StrEndsWith;
import org.apache.jena.sparql.expr.E_StrLang;
import org.apache.jena.sparql.expr.E_StrLangDir;
import org.apache.jena.sparql.expr.E_StrLength;
import org.apache.jena.sparql.expr.E_StrLowerCase;
import org.apache.jena.sparql.expr.E_StrStartsWith;
import org.apache.jena.sparql.expr.E_StrSubstring;
import org.apache.jena.sparql.expr.E_StrUUID;
import org.apache.jena.sparql.expr.E_StrUpperCase;
import org.apache.jena.sparql.expr.E_Subtract;
import org.apache.jena.sparql.expr.E_TripleFn;
import org.apache.jena.sparql.expr.E_TripleObject;
import org.apache.jena.sparql.expr.E_TriplePredicate;
import org.apache.jena.sparql.expr.E_TripleSubject;
import org.apache.jena.sparql.expr.E_UUID;
import org.apache.jena.sparql.expr.E_UnaryMinus;
import org.apache.jena.sparql.expr.E_UnaryPlus;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction;
import org.jspecify.annotations.Nullable;

/// Which of our functions each of SPARQL's keywords and operators is, as Jena has parsed it.
public final class Keywords {
  private Keywords() {}

  /// The operator of arithmetic between two operands, or null for any other expression.
  public static @Nullable Builtin arithmetic(Expr expression) {
    return switch (expression) {
      case E_Add _ -> Builtin.ADD;
      case E_Subtract _ -> Builtin.SUBTRACT;
      case E_Multiply _ -> Builtin.MULTIPLY;
      case E_Divide _ -> Builtin.DIVIDE;
      case E_OpNumericIntegerDivide _ -> Builtin.INTEGER_DIVIDE;
      case E_OpNumericMod _ -> Builtin.MODULO;
      default -> null;
    };
  }

  /// The function that takes just the written arguments, or null if there is none.
  static @Nullable Builtin builtin(ExprFunction function) {
    return switch (function) {
      case E_Equals _ -> Builtin.EQUAL;
      case E_NotEquals _ -> Builtin.NOT_EQUAL;
      case E_LessThan _ -> Builtin.LESS;
      case E_LessThanOrEqual _ -> Builtin.LESS_OR_EQUAL;
      case E_GreaterThan _ -> Builtin.GREATER;
      case E_GreaterThanOrEqual _ -> Builtin.GREATER_OR_EQUAL;
      case E_UnaryMinus _ -> Builtin.NEGATE;
      case E_UnaryPlus _ -> Builtin.PLUS;
      case E_NumAbs _ -> Builtin.ABS;
      case E_NumCeiling _ -> Builtin.CEIL;
      case E_NumFloor _ -> Builtin.FLOOR;
      case E_NumRound _ -> Builtin.ROUND;
      case E_Coalesce _ -> Builtin.COALESCE;
      case E_EBV _ -> Builtin.EFFECTIVE_BOOLEAN;
      case E_SameTerm _ -> Builtin.SAME_TERM;
      case E_IsIRI _ -> Builtin.IS_IRI;
      case E_IsBlank _ -> Builtin.IS_BLANK;
      case E_IsLiteral _ -> Builtin.IS_LITERAL;
      case E_IsNumeric _ -> Builtin.IS_NUMERIC;
      case E_IsTriple _ -> Builtin.IS_TRIPLE;
      case E_HasLang _ -> Builtin.HAS_LANG;
      case E_HasLangDir _ -> Builtin.HAS_LANGDIR;
      case E_Lang _ -> Builtin.LANG;
      case E_LangDir _ -> Builtin.LANGDIR;
      case E_Datatype _ -> Builtin.DATATYPE;
      case E_StrDatatype _ -> Builtin.STRDT;
      case E_StrLang _ -> Builtin.STRLANG;
      case E_StrLangDir _ -> Builtin.STRLANGDIR;
      case E_TripleFn _ -> Builtin.TRIPLE;
      case E_TripleSubject _ -> Builtin.SUBJECT;
      case E_TriplePredicate _ -> Builtin.PREDICATE;
      case E_TripleObject _ -> Builtin.OBJECT;
      case E_StrLength _ -> Builtin.STRLEN;
      case E_StrSubstring _ -> Builtin.SUBSTR;
      case E_StrUpperCase _ -> Builtin.UCASE;
      case E_StrLowerCase _ -> Builtin.LCASE;
      case E_StrStartsWith _ -> Builtin.STRSTARTS;
      case E_StrEndsWith _ -> Builtin.STRENDS;
      case E_StrContains _ -> Builtin.CONTAINS;
      case E_StrBefore _ -> Builtin.STRBEFORE;
      case E_StrAfter _ -> Builtin.STRAFTER;
      case E_StrConcat _ -> Builtin.CONCAT;
      case E_LangMatches _ -> Builtin.LANGMATCHES;
      case E_StrEncodeForURI _ -> Builtin.ENCODE_FOR_URI;
      case E_MD5 _ -> Builtin.MD5;
      case E_SHA1 _ -> Builtin.SHA1;
      case E_SHA224 _ -> Builtin.SHA224;
      case E_SHA256 _ -> Builtin.SHA256;
      case E_SHA384 _ -> Builtin.SHA384;
      case E_SHA512 _ -> Builtin.SHA512;
      case E_DateTimeYear _ -> Builtin.YEAR;
      case E_DateTimeMonth _ -> Builtin.MONTH;
      case E_DateTimeDay _ -> Builtin.DAY;
      case E_DateTimeHours _ -> Builtin.HOURS;
      case E_DateTimeMinutes _ -> Builtin.MINUTES;
      case E_DateTimeSeconds _ -> Builtin.SECONDS;
      case E_DateTimeTimezone _ -> Builtin.TIMEZONE;
      case E_DateTimeTZ _ -> Builtin.TZ;
      case E_AdjustToTimezone _ -> Builtin.ADJUST;
      case E_Now _ -> Builtin.NOW;
      case E_Random _ -> Builtin.RAND;
      case E_UUID _ -> Builtin.UUID;
      case E_StrUUID _ -> Builtin.STRUUID;
      case E_BNode.BNode0 _ -> Builtin.BNODE;
      default -> null;
    };
  }
}
