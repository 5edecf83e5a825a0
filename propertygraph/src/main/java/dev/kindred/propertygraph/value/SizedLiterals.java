package dev.kindred.propertygraph.value;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.math.BigInteger;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/// The literals that tell more of a value than Cypher can: a number's size, or that a string is a
/// UUID. Gremlin writes them, and Cypher reads them as its integers, floats and strings.
public final class SizedLiterals {
  public static final String INT = Vocabulary.XSD + "int";
  public static final String SHORT = Vocabulary.XSD + "short";
  public static final String BYTE = Vocabulary.XSD + "byte";

  /// These two are for a `BigInteger`, since a plain integer is a `Long`.
  public static final String NON_NEGATIVE = Vocabulary.XSD + "nonNegativeInteger";

  public static final String NEGATIVE = Vocabulary.XSD + "negativeInteger";
  public static final String UUID = "urn:kindred:uuid";

  /// The tag, in the JSON of a value that has parts, of a list that is a set.
  public static final String SET = "set";

  private static final Set<String> DATATYPES =
      Set.of(
          INT,
          SHORT,
          BYTE,
          NON_NEGATIVE,
          NEGATIVE,
          Vocabulary.XSD_FLOAT,
          Vocabulary.XSD_DECIMAL,
          UUID);

  private SizedLiterals() {}

  public static boolean isSized(Term.Literal literal) {
    return DATATYPES.contains(literal.datatype());
  }

  /// Whether [#spellings] finds all of a datatype's. Cypher rounds many large ones to one float.
  public static boolean hasOneSpelling(String datatype) {
    return !datatype.equals(Vocabulary.XSD_DECIMAL)
        && !datatype.equals(NON_NEGATIVE)
        && !datatype.equals(NEGATIVE);
  }

  /// The literals of a datatype, as they are written here, that equal a value.
  public static Stream<Term> spellings(Value value, String datatype) {
    Stream<Term.Literal> written =
        switch (Values.key(value)) {
          case Value.Numeric number when datatype.equals(Vocabulary.XSD_FLOAT) ->
              Stream.of(of((float) number.toDouble()), of((float) -number.toDouble()));
          case Value.Whole(long whole) ->
              Stream.of(Term.Literal.typed(Long.toString(whole), datatype));
          case Value.Text(String text) when datatype.equals(UUID) ->
              Stream.of(Term.Literal.typed(text, UUID));
          default -> Stream.empty();
        };
    return written
        .filter(each -> Values.equal(ValueTerms.toValue(each), value).isTrue())
        .map(Term.class::cast);
  }

  public static Term.Literal of(float number) {
    return Term.Literal.typed(
        Float.toString(number).replace("Infinity", "INF"), Vocabulary.XSD_FLOAT);
  }

  public static Term.Literal of(BigInteger number) {
    return Term.Literal.typed(number.toString(), number.signum() < 0 ? NEGATIVE : NON_NEGATIVE);
  }

  /// Such a literal as a part of another value, such as `{"xsd:int":"7"}`.
  public static JsonObject tagged(Term.Literal literal) {
    JsonObject object = new JsonObject();
    object.addProperty(literal.datatype().replace(Vocabulary.XSD, "xsd:"), literal.lexicalForm());
    return object;
  }

  public static Term.Literal untagged(String tag, String text) {
    Term.Literal literal = Term.Literal.typed(text, tag.replace("xsd:", Vocabulary.XSD));
    if (!isSized(literal)) {
      throw new JsonParseException(tag);
    }
    return literal;
  }
}
