package dev.kindred.functions.xpath;

import dev.kindred.algebra.TermOrder;
import dev.kindred.functions.value.Datatype;
import dev.kindred.functions.value.Moment;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Span;
import dev.kindred.functions.value.Text;
import dev.kindred.functions.value.Truth;
import dev.kindred.functions.value.Value;
import dev.kindred.store.term.Term;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The order of ORDER BY, MIN and MAX. It agrees with `<` wherever that holds, and is total: blank
/// nodes, IRIs, strings, tagged strings, numbers, booleans, dateTimes, dates, times and parts of
/// dates, durations, other literals by datatype, and triple terms.
public final class SparqlOrder implements TermOrder {
  private enum Rank {
    BLANK_NODE,
    IRI,
    STRING,
    TAGGED,
    NUMBER,
    BOOLEAN,
    MOMENT,
    DURATION,
    OTHER,
    TRIPLE_TERM
  }

  /// Compared field by field. `exact` decides between values whose doubles are equal.
  private record SortKey(
      Rank rank,
      int subrank,
      double value,
      @Nullable BigDecimal exact,
      String group,
      String text,
      List<Key> parts)
      implements Key {
    @Override
    public int compareTo(Key key) {
      SortKey other = (SortKey) key;
      int order = rank != other.rank ? rank.compareTo(other.rank) : subrank - other.subrank;
      order = order != 0 ? order : Double.compare(value, other.value);
      if (order == 0 && exact != null && other.exact != null) {
        order = exact.compareTo(other.exact);
      }
      order = order != 0 ? order : Text.compare(group, other.group);
      order = order != 0 ? order : Text.compare(text, other.text);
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
      case Term.Literal literal -> literal(literal);
      case Term.TripleTerm(Term subject, Term predicate, Term object) ->
          new SortKey(
              Rank.TRIPLE_TERM,
              0,
              0,
              null,
              "",
              "",
              List.of(key(subject), key(predicate), key(object)));
    };
  }

  @Override
  public boolean ordersByLanguage() {
    return true;
  }

  private static Key literal(Term.Literal literal) {
    return switch (Value.of(literal)) {
      case Text(String text, String tag) ->
          text(tag.isEmpty() ? Rank.STRING : Rank.TAGGED, tag, text);
      case Numeric.Exact number -> number(Rank.NUMBER, 0, number.toDecimal());
      case Numeric number ->
          Double.isFinite(number.toDouble())
              ? number(Rank.NUMBER, 0, new BigDecimal(number.toDouble()))
              : new SortKey(Rank.NUMBER, 0, number.toDouble(), null, "", "", List.of());
      case Truth truth -> number(Rank.BOOLEAN, truth == Truth.TRUE ? 1 : 0, BigDecimal.ZERO);
      case Moment moment -> number(Rank.MOMENT, subrank(moment.type()), moment.instant());
      case Span span -> number(Rank.DURATION, 0, Comparisons.sortingLength(span));
      case null -> text(Rank.OTHER, literal.datatype(), literal.lexicalForm());
    };
  }

  private static int subrank(Datatype type) {
    return type.compareTo(Datatype.DATE_TIME);
  }

  private static Key number(Rank rank, int subrank, BigDecimal value) {
    double near = Math.clamp(value.doubleValue(), -Double.MAX_VALUE, Double.MAX_VALUE) + 0.0;
    return new SortKey(rank, subrank, near, value, "", "", List.of());
  }

  private static Key text(Rank rank, String group, String text) {
    return new SortKey(rank, 0, 0, null, group, text, List.of());
  }

  @Override
  public boolean isPortable() {
    return true;
  }
}
