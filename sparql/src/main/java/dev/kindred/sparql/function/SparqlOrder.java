package dev.kindred.sparql.function;

import dev.kindred.algebra.TermOrder;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.term.Term;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import javax.xml.datatype.DatatypeConstants;
import javax.xml.datatype.XMLGregorianCalendar;
import org.apache.jena.sparql.expr.NodeValue;
import org.jspecify.annotations.Nullable;

/// The order of ORDER BY, made total: blank nodes, IRIs, strings, tagged strings, numbers,
/// booleans, times, other literals by datatype, and triple terms. A time without a zone counts as
/// UTC.
public final class SparqlOrder implements TermOrder {
  private enum Rank {
    BLANK_NODE,
    IRI,
    STRING,
    TAGGED,
    NUMBER,
    BOOLEAN,
    DATE_TIME,
    DATE,
    OTHER,
    TRIPLE_TERM
  }

  /// Compared field by field. `exact` decides between values whose doubles are equal.
  private record SortKey(
      Rank rank,
      double value,
      @Nullable BigDecimal exact,
      String group,
      String text,
      List<Key> parts)
      implements Key {
    @Override
    public int compareTo(Key key) {
      SortKey other = (SortKey) key;
      int order =
          rank != other.rank ? rank.compareTo(other.rank) : Double.compare(value, other.value);
      if (order == 0 && exact != null && other.exact != null) {
        order = exact.compareTo(other.exact);
      }
      order = order != 0 ? order : group.compareTo(other.group);
      order = order != 0 ? order : compareCodePoints(text, other.text);
      for (int part = 0; order == 0 && part < parts.size(); part++) {
        order = parts.get(part).compareTo(other.parts.get(part));
      }
      return order;
    }
  }

  @Override
  public Key key(Term term) {
    return switch (term) {
      case Term.BlankNode(String label) -> text(Rank.BLANK_NODE, "", label);
      case Term.Iri(String iri) -> text(Rank.IRI, "", iri);
      case Term.Literal literal when literal.isString() ->
          text(Rank.STRING, "", literal.lexicalForm());
      case Term.Literal literal when !literal.language().isEmpty() ->
          text(Rank.TAGGED, literal.language(), literal.lexicalForm());
      case Term.Literal literal -> typed(literal, NodeValue.makeNode(JenaTerms.toNode(literal)));
      case Term.TripleTerm(Term subject, Term predicate, Term object) ->
          new SortKey(
              Rank.TRIPLE_TERM,
              0,
              null,
              "",
              "",
              List.of(key(subject), key(predicate), key(object)));
    };
  }

  private static Key typed(Term.Literal literal, NodeValue value) {
    if (value.isDecimal()) {
      return number(Rank.NUMBER, value.getDecimal());
    }
    if (value.isNumber()) {
      double number = value.getDouble();
      return Double.isFinite(number)
          ? number(Rank.NUMBER, new BigDecimal(number))
          : new SortKey(Rank.NUMBER, number, null, "", "", List.of());
    }
    if (value.isBoolean()) {
      return number(Rank.BOOLEAN, value.getBoolean() ? BigDecimal.ONE : BigDecimal.ZERO);
    }
    if (value.isDateTime() || value.isDate()) {
      return number(value.isDate() ? Rank.DATE : Rank.DATE_TIME, seconds(value.getDateTime()));
    }
    return text(Rank.OTHER, literal.datatype(), literal.lexicalForm());
  }

  private static BigDecimal seconds(XMLGregorianCalendar time) {
    int zone = time.getTimezone() == DatatypeConstants.FIELD_UNDEFINED ? 0 : time.getTimezone();
    long day = LocalDate.of(time.getYear(), time.getMonth(), 1).toEpochDay() + time.getDay() - 1;
    long minutes =
        (day * 24 + Math.max(0, time.getHour())) * 60 + Math.max(0, time.getMinute()) - zone;
    BigDecimal whole = BigDecimal.valueOf(minutes * 60 + Math.max(0, time.getSecond()));
    return time.getFractionalSecond() == null ? whole : whole.add(time.getFractionalSecond());
  }

  private static Key number(Rank rank, BigDecimal value) {
    return new SortKey(
        rank,
        Math.clamp(value.doubleValue(), -Double.MAX_VALUE, Double.MAX_VALUE) + 0.0,
        value,
        "",
        "",
        List.of());
  }

  private static Key text(Rank rank, String group, String text) {
    return new SortKey(rank, 0, null, group, text, List.of());
  }

  static int compareCodePoints(String left, String right) {
    int order = left.compareTo(right);
    // UTF-16 sorts differently only where a surrogate meets a unit above it, so they differ by
    // little.
    if (order == 0 || Math.abs(order) >= 0x2800 || (left.isEmpty() || right.isEmpty())) {
      return order;
    }
    int length = Math.min(left.length(), right.length());
    int index = 0;
    while (index < length && left.charAt(index) == right.charAt(index)) {
      index++;
    }
    return index == length
        ? order
        : Integer.compare(left.codePointAt(index), right.codePointAt(index));
  }
}
