package dev.kindred.sparql.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.util.IsoMatcher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/// What each format writes, Jena reads back as the same terms.
class ResultFormatTest {
  private static final String AWKWARD =
      """
      :a :p "", "plain", "quote\\" back\\\\ tab\\t line\\n return\\r", "<&>]]>", "é𝄞", "a longer text with a \\" late in it", "x"@en-GB,
        01, 1.50, "x"^^<urn:type&>, <urn:x:é?a&b>, :a ; :q 1 .
      """;

  @ParameterizedTest
  @EnumSource(names = {"JSON", "XML", "TSV"})
  void rowsSurvive(ResultFormat format) {
    String data =
        AWKWARD
            + ":a :p 'x'@ar--rtl, <<( :a :p <<( :a :q 'in\"' )>> )>> . :b :r "
            + IntStream.range(0, 60).mapToObj(Integer::toString).collect(Collectors.joining(","));
    Lang syntax =
        format == ResultFormat.JSON
            ? ResultSetLang.RS_JSON
            : format == ResultFormat.XML ? ResultSetLang.RS_XML : ResultSetLang.RS_TSV;
    try (TestStore store = TestStore.of(data + " .")) {
      for (String query :
          List.of(
              "SELECT ?none ?o ?n ?s { ?s ?p ?o . :b :r ?n }",
              "SELECT ?o ?none { ?s :p ?o . :b :r ?n, ?m }",
              "SELECT ?s { ?s :absent ?o }")) {
        InputStream bytes = new ByteArrayInputStream(TestStore.run(store.prepare(query), format));
        assertThat(Oracle.rows(RowSet.adapt(ResultSetMgr.read(bytes, syntax)), false))
            .isEqualTo(Oracle.rows(Oracle.parse(data + " ."), query, false));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"TURTLE", "NTRIPLES", "NQUADS", "TRIG", "RDFXML", "JSONLD"})
  void graphsSurvive(ResultFormat format) {
    String data = AWKWARD + ":b :p [ :q [] ] .";
    try (TestStore store = TestStore.of(data)) {
      String text =
          new String(TestStore.run(store.prepare("CONSTRUCT WHERE { ?s ?p ?o }"), format), UTF_8);
      DatasetGraph read = DatasetGraphFactory.create();
      RDFParser.fromString(text, RDFLanguages.contentTypeToLang(format.mediaType())).parse(read);
      assertThat(IsoMatcher.isomorphic(read, Oracle.parse(data))).as(text).isTrue();
    }
  }

  @Test
  void constructAndDescribeGiveEachTripleOnce() {
    try (TestStore store = TestStore.of(":a :p 1, 2 ; :q [ :r [ :s 3 ] ] . :b :p 1 .")) {
      assertThat(lines(store, "CONSTRUCT { ?s a :T . :all :has ?o } { ?s :p ?o }"))
          .hasSize(4)
          .doesNotHaveDuplicates();
      assertThat(lines(store, "CONSTRUCT { [] :of ?s } { ?s :p ?o }"))
          .hasSize(3)
          .doesNotHaveDuplicates();
      assertThat(lines(store, "DESCRIBE :a")).hasSize(5);
      assertThat(lines(store, "DESCRIBE :a ?s { ?s :p 1 }")).hasSize(6);
    }
  }

  @Test
  void aCharacterThatXmlCannotHoldIsRefusedByName() {
    try (TestStore store = TestStore.of(":a :p 'bell\\u0007' .")) {
      assertThatThrownBy(
              () -> TestStore.run(store.prepare("SELECT * { ?s ?p ?o }"), ResultFormat.XML))
          .hasMessageContaining("U+0007");
    }
  }

  private static List<String> lines(TestStore store, String query) {
    return new String(TestStore.run(store.prepare(query), ResultFormat.NTRIPLES), UTF_8)
        .lines()
        .toList();
  }
}
