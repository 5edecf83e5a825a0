package dev.kindred.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ValueOrderTest {
  private final Random random = new Random(7);

  @TempDir Path folder;

  @Test
  void integersAndDecimalsAreInExactOrder() {
    for (String datatype : List.of("integer", "decimal")) {
      Set<String> forms = new HashSet<>(List.of("0", "-0", "+0", "1", "01", "+1"));
      while (forms.size() < 2000) {
        String fraction = datatype.equals("decimal") ? "." + digits() : "";
        forms.add(List.of("", "-", "+").get(random.nextInt(3)) + digits() + fraction);
      }
      assertOrdered(datatype, forms, Kind.Category.NUMBER, Comparator.comparing(BigDecimal::new));
    }
  }

  @Test
  void floatsAndDoublesAreInOrderOfTheirOwnValues() {
    Set<String> forms = new HashSet<>(List.of("INF", "-INF", "-0", "0", "1.", ".5", "1e-400"));
    while (forms.size() < 1000) {
      forms.add(random.nextGaussian() + "E" + random.nextInt(-30, 30));
      forms.removeIf(form -> form.indexOf('E') != form.lastIndexOf('E'));
    }
    assertOrdered(
        "double",
        forms,
        Kind.Category.NUMBER,
        Comparator.comparing(form -> Double.valueOf(form.replace("INF", "Infinity"))));
    assertOrdered(
        "float",
        forms,
        Kind.Category.NUMBER,
        Comparator.comparing(form -> Float.valueOf(form.replace("INF", "Infinity"))));
  }

  @Test
  void timesAreInOrderAcrossZones() {
    Set<String> times = new HashSet<>();
    Set<String> dates = new HashSet<>();
    while (times.size() < 1000) {
      OffsetDateTime time =
          Instant.ofEpochSecond(random.nextInt(-40, 40) * 3600L, random.nextInt(1000) * 100_000L)
              .atOffset(ZoneOffset.ofTotalSeconds(random.nextInt(-28, 29) * 1800));
      times.add(DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time));
      dates.add(DateTimeFormatter.ISO_OFFSET_DATE.format(time));
    }
    assertOrdered(
        "dateTime",
        times,
        Kind.Category.TIME,
        Comparator.comparing(form -> OffsetDateTime.parse(form).toInstant()));
    assertOrdered(
        "date",
        dates,
        Kind.Category.TIME,
        Comparator.comparing(
            form ->
                OffsetDateTime.parse(form.substring(0, 10) + "T00:00" + form.substring(10))
                    .toInstant()));
  }

  @Test
  void zonedAndLocalTimesAreApart() {
    assertThat(kinds("date", List.of("2020-01-01", "2020-01-02Z", "2020-01-03")).keySet())
        .extracting(Kind::size)
        .containsExactlyInAnyOrder(2L, 1L);
  }

  @Test
  void doubtfulFormsHaveNoOrder() {
    Map.of(
            "integer", List.of("", " 1", "1 ", "1\n", "1.0", "+", "abc", "١"),
            "decimal", List.of(".", "1e3", "1.2.3"),
            "double", List.of("NaN", "1d", "0x1p3", "Infinity", "+INF", "1e999"),
            "byte", List.of("128", "-129"),
            "unsignedLong", List.of("-1", "18446744073709551616"),
            "positiveInteger", List.of("0"),
            "boolean", List.of("true"),
            "date", List.of("0000-01-01", "12020-01-01", "2021-02-29", "2020-01-01T00:00:00"),
            "dateTime",
                List.of(
                    "2020-01-01",
                    "2020-01-01T24:00:00",
                    "2016-12-31T23:59:60Z",
                    "2020-01-01T00:00:00+14:01"))
        .forEach(
            (datatype, forms) ->
                assertThat(kinds(datatype, forms).keySet())
                    .as(datatype)
                    .extracting(Kind::category)
                    .containsExactly(Kind.Category.LITERAL));
  }

  private String digits() {
    return random
        .ints(1 + random.nextInt(25), 0, 3)
        .mapToObj(index -> List.of("0", "1", "9").get(index))
        .collect(Collectors.joining());
  }

  private void assertOrdered(
      String datatype, Set<String> forms, Kind.Category category, Comparator<String> order) {
    Map<Kind, List<String>> kinds = kinds(datatype, forms);
    assertThat(kinds.keySet()).extracting(Kind::category).containsExactly(category);
    assertThat(kinds.values().iterator().next()).hasSameSizeAs(forms).isSortedAccordingTo(order);
  }

  /// Loads literals, and returns each kind's lexical forms in order of id.
  private Map<Kind, List<String>> kinds(String datatype, Collection<String> forms) {
    List<Quad> quads =
        forms.stream()
            .map(form -> Term.Literal.typed(form, Vocabulary.XSD + datatype))
            .map(literal -> new Quad(Quad.iri("s"), Quad.iri("p"), literal, null))
            .toList();
    try (Store store = Store.openOrCreate(folder.resolve(datatype))) {
      Quad.load(store, quads, Quad.quickOptions());
      store.check();
      Map<Kind, List<String>> found = new HashMap<>();
      try (Snapshot snapshot = store.snapshot()) {
        Graph graph = snapshot.graph();
        for (long id = 0; id < graph.dictionary().size(); id++) {
          if (graph.dictionary().decoder().decode(id).toTerm() instanceof Term.Literal literal) {
            Kind kind = graph.kinds().get(graph.kinds().indexOf(id));
            found.computeIfAbsent(kind, _ -> new ArrayList<>()).add(literal.lexicalForm());
          }
        }
      }
      return found;
    }
  }
}
