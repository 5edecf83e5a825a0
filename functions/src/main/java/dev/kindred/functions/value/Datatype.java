package dev.kindred.functions.value;

import dev.kindred.store.term.Vocabulary;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The datatypes of XML Schema, other than strings, whose values are known.
public enum Datatype {
  BOOLEAN("boolean"),
  DECIMAL("decimal"),
  FLOAT("float"),
  DOUBLE("double"),
  INTEGER("integer"),
  LONG("long", "-9223372036854775808", "9223372036854775807"),
  INT("int", "-2147483648", "2147483647"),
  SHORT("short", "-32768", "32767"),
  BYTE("byte", "-128", "127"),
  UNSIGNED_LONG("unsignedLong", "0", "18446744073709551615"),
  UNSIGNED_INT("unsignedInt", "0", "4294967295"),
  UNSIGNED_SHORT("unsignedShort", "0", "65535"),
  UNSIGNED_BYTE("unsignedByte", "0", "255"),
  POSITIVE_INTEGER("positiveInteger", "1", null),
  NON_NEGATIVE_INTEGER("nonNegativeInteger", "0", null),
  NEGATIVE_INTEGER("negativeInteger", null, "-1"),
  NON_POSITIVE_INTEGER("nonPositiveInteger", null, "0"),
  DATE_TIME("dateTime"),
  DATE_TIME_STAMP("dateTimeStamp"),
  DATE("date"),
  TIME("time"),
  YEAR_MONTH("gYearMonth"),
  YEAR("gYear"),
  MONTH_DAY("gMonthDay"),
  MONTH("gMonth"),
  DAY("gDay"),
  DURATION("duration"),
  YEAR_MONTH_DURATION("yearMonthDuration"),
  DAY_TIME_DURATION("dayTimeDuration");

  private static final Map<String, Datatype> BY_IRI = new HashMap<>();

  static {
    for (Datatype type : values()) {
      BY_IRI.put(type.iri, type);
    }
  }

  private final String iri;
  private final @Nullable BigInteger least;
  private final @Nullable BigInteger most;

  Datatype(String name) {
    this(name, null, null);
  }

  Datatype(String name, @Nullable String least, @Nullable String most) {
    // Interned, so that comparing it with the vocabulary's constants is quick.
    this.iri = Vocabulary.XSD.concat(name).intern();
    this.least = least == null ? null : new BigInteger(least);
    this.most = most == null ? null : new BigInteger(most);
  }

  public static @Nullable Datatype of(String iri) {
    return BY_IRI.get(iri);
  }

  public String iri() {
    return iri;
  }

  public boolean isNumeric() {
    return isBetween(DECIMAL, NON_POSITIVE_INTEGER);
  }

  /// Whether it is `xsd:integer` or derived from that.
  public boolean isInteger() {
    return isBetween(INTEGER, NON_POSITIVE_INTEGER);
  }

  public boolean isMoment() {
    return isBetween(DATE_TIME, DAY);
  }

  public boolean isDuration() {
    return isBetween(DURATION, DAY_TIME_DURATION);
  }

  public boolean hasYear() {
    return isBetween(DATE_TIME, YEAR) && this != TIME;
  }

  public boolean hasMonth() {
    return isBetween(DATE_TIME, MONTH) && this != TIME && this != YEAR;
  }

  public boolean hasDay() {
    return isBetween(DATE_TIME, DATE) || this == MONTH_DAY || this == DAY;
  }

  public boolean hasTime() {
    return this == DATE_TIME || this == DATE_TIME_STAMP || this == TIME;
  }

  private boolean isBetween(Datatype first, Datatype last) {
    return compareTo(first) >= 0 && compareTo(last) <= 0;
  }

  /// Whether an integer lies in this type's range.
  public boolean contains(BigInteger value) {
    return (least == null || value.compareTo(least) >= 0)
        && (most == null || value.compareTo(most) <= 0);
  }

  /// The value of a form, or null if it is not valid. White space around it is ignored.
  public @Nullable Value parse(String padded) {
    String form = trim(padded);
    if (isMoment()) {
      return TimeSyntax.moment(form, this);
    }
    if (isDuration()) {
      return TimeSyntax.span(form, this);
    }
    return this == BOOLEAN ? Truth.parse(form) : NumberSyntax.parse(form, this);
  }

  private static String trim(String form) {
    int start = 0;
    int end = form.length();
    while (start < end && Text.isSpace(form.charAt(start))) {
      start++;
    }
    while (start < end && Text.isSpace(form.charAt(end - 1))) {
      end--;
    }
    return form.substring(start, end);
  }
}
