package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.store.KindredException;
import dev.kindred.store.QuadSink;
import dev.kindred.store.term.Vocabulary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// A malformed term is an error in every format, and costs a lenient read only its statements.
class LenientTest {
  private static final String GOOD = "<urn:a> <urn:p> <urn:o>";
  private static final String XML =
      "<r:RDF xmlns:r='"
          + Vocabulary.RDF
          + "' xmlns:e='urn:'><r:Description r:about='urn:a'>\n%s\n<e:p r:resource='urn:o'/></r:Description></r:RDF>";

  @TempDir Path folder;
  private ReadOptions options = ReadOptions.defaults().withThreads(3).withLimits(1000, 256);
  private RdfReader reader;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<urn:b c>",
        "<urn:b\tc>",
        "<urn:b<c>",
        "<urn:b\\u0020c>",
        "<urn:\\q>",
        "<urn:\uFFFD>",
        "<%zz>",
        "\"x\"@en_US",
        "\"x\"@toolongtag",
        "\"x\"@en--up",
        "\"x\"@1",
        "\"x\"@en-",
        "\"x\"@é",
        "\"a\\qb\"",
        "\"\\uD800\"",
        "\"\\U00110000\"^^<urn:t>",
        "\"x\"^^<urn:a b>",
        "\"x\"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>",
        "<<( <urn:a> <urn:p> \"x\"@en_US )>>"
      })
  void inTurtleAndItsRelatives(String term) throws IOException {
    for (String name : List.of("a.nt", "a.nq", "a.ttl", "a.trig")) {
      assertSkipped(
          name,
          ("# it's <odd\n<urn:a> <urn:p> " + term + " .\n" + GOOD + " .").getBytes(UTF_8),
          "line 2");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.nt", "a.ttl"})
  void bytesThatAreNotUtf8AndLongTerms(String name) throws IOException {
    for (String text : List.of("é", "x".repeat(1001))) {
      String lines = "\n<urn:a> <urn:p> \"" + text + "\" .\n" + GOOD + " .";
      assertSkipped(name, lines.getBytes(StandardCharsets.ISO_8859_1), "line 2");
    }
  }

  @Test
  void aLineTooLongToHoldAndAReservedGraph() throws IOException {
    assertSkipped(
        "a.nt", ("\n" + "x".repeat(3 << 20) + "\n" + GOOD + " .").getBytes(UTF_8), "line 2");
    assertSkipped(
        "a.nq", (GOOD + " <urn:x-arq:UnionGraph> .\n" + GOOD + " .").getBytes(UTF_8), "union");
  }

  @Test
  void aMalformedPrefixOrBaseSpoilsWhatUsesIt() throws IOException {
    options = options.withLenient(true);
    String text =
        "PREFIX b: <urn:b c> BASE <http://e/a b/> b:s <urn:p> 1 . </s> <urn:p> '''a\n\\q''' . "
            + GOOD
            + ", <../x> .";
    assertThat(read(Files.writeString(folder.resolve("a.ttl"), text))).containsExactly(GOOD);
    assertThat(reader.report().skipped()).isEqualTo(3);
    assertThat(reader.prefixes().toMap()).isEmpty();
  }

  @Test
  void wellFormedTurtleIsReadAlike() throws IOException {
    String text =
        "PREFIX : <urn:> :a :p '''it's \"\n#''', \"\"\"\\\"\"\"\", '', \"😀\\u00e9\"@EN-us, :b\\'c, <<(<urn:a> :p ''@ar--rtl)>>. # '\n"
            .repeat(500);
    Path file = Files.writeString(folder.resolve("a.ttl"), text);
    List<String> strict = read(file);
    options = options.withLenient(true);
    assertThat(read(file)).hasSize(3000).isEqualTo(strict);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<e:p r:resource='http://e/\uFFFD'/>",
        "<e:p r:resource='b c'/>",
        "<e:p r:resource='%zz'/>",
        "<e:p xml:lang='en_US'>x</e:p>",
        "<e:p xml:lang='en--up'>x</e:p>",
        "<e:p r:datatype='urn:a b'>x</e:p>",
        "<b:p xmlns:b='urn:{'>x</b:p>",
        "<e:p><r:Description r:about='urn:b c'/></e:p>",
        "<e:p xml:base='http://e/a b' r:resource='c'/>"
      })
  void inRdfXml(String element) throws IOException {
    assertSkipped("a.rdf", XML.formatted(element).getBytes(UTF_8), "line 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'@value':'x','@language':'en_US'}",
        "{'@value':'x','@type':'urn:a b'}",
        "{'@id':'urn:b c'}",
        "{'@id':'b c'}",
        "{'@id':'12:30'}",
        "{'@id':'my_prefix:b'}",
        "{'@id':'@handle'}",
        "'\\ud800'",
        "{'@context':{'@base':null},'@id':'b'}",
        "{'@context':{'@language':'en_US'},'@id':'urn:o','urn:q':'x'}"
      })
  void inJsonLd(String value) throws IOException {
    String text = "{'@id':'urn:a','urn:p':[" + value + ",{'@id':'urn:o'}]}";
    assertSkipped("a.jsonld", text.replace('\'', '"').getBytes(UTF_8), "a.jsonld: ");
  }

  @Test
  void aFoldersFileThatCannotBeParsedIsSkippedWholeAndNamed() throws IOException {
    String many = "<urn:lost> <urn:p> \"some text that makes a line longer\" .\n".repeat(30_000);
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (OutputStream zipped = new GZIPOutputStream(archive)) {
      zipped.write(many.getBytes(UTF_8));
    }
    Files.write(
        folder.resolve("cut.nt.gz"), Arrays.copyOf(archive.toByteArray(), archive.size() - 9));
    Files.writeString(
        folder.resolve("syntax.ttl"),
        "PREFIX lost: <urn:> <urn:a> <urn:p> <urn:b c> . " + many + "]");
    Files.writeString(folder.resolve("open.rdf"), XML.formatted("<e:lost>x</e:lost><e:p>"));
    Files.writeString(folder.resolve("open.jsonld"), "{\"urn:lost\":");
    Files.writeString(folder.resolve("good.ttl"), "PREFIX kept: <urn:> " + GOOD + " .");
    Files.writeString(folder.resolve("lines.nt"), GOOD + " .\n]");
    assertThatThrownBy(() -> read(folder)).isInstanceOf(KindredException.class);

    options = options.withLenient(true);
    assertThat(read(folder)).containsExactly(GOOD, GOOD);
    ReadReport report = reader.report();
    assertThat(List.of(report.files(), report.quads(), report.skipped()))
        .containsExactly(2L, 2L, 1L);
    assertThat(String.join("\n", report.warnings()))
        .contains(
            "4 file(s)",
            "cut.nt.gz: ",
            "syntax.ttl, line 30001",
            "open.rdf, line 3",
            "open.jsonld, line 1");
    assertThat(reader.prefixes().toMap()).containsOnlyKeys("kept");
    assertThat(reader.progress().bytes()).isEqualTo(reader.progress().totalBytes());
    assertThatThrownBy(() -> read(folder.resolve("syntax.ttl"))).hasMessageContaining("line 30001");
  }

  @Test
  void aSinkThatFailsIsNotTakenForABadFile() throws IOException {
    Files.writeString(folder.resolve("good.ttl"), GOOD + " .");
    QuadSink full =
        (_, _, _, _) -> {
          throw new KindredException("The disk is full");
        };
    assertThatThrownBy(
            () -> new RdfReader(options.withLenient(true), () -> full).read(List.of(folder)))
        .hasMessage("The disk is full");
  }

  @Test
  void progressCountsEachSmallFile() throws IOException {
    for (int file = 0; file < 5; file++) {
      Files.writeString(folder.resolve(file + (file % 2 == 0 ? ".ttl" : ".nt")), GOOD + " .");
    }
    List<Long> seen = new ArrayList<>();
    reader =
        new RdfReader(
            options.withThreads(1), () -> (_, _, _, _) -> seen.add(reader.progress().quads()));
    reader.read(List.of(folder));
    assertThat(seen).containsExactly(0L, 1L, 2L, 3L, 4L);
  }

  private void assertSkipped(String name, byte[] bytes, String place) throws IOException {
    Path file = Files.write(folder.resolve(name), bytes);
    options = options.withLenient(false);
    assertThatThrownBy(() -> read(file), name)
        .isInstanceOf(KindredException.class)
        .hasMessageContainingAll(name, place);
    options = options.withLenient(true);
    assertThat(read(file)).as(name).containsOnly(GOOD);
    assertThat(reader.report().skipped()).as(name).isOne();
    assertThat(reader.report().warnings().getFirst())
        .contains(name, place)
        .doesNotContain("malformed-");
  }

  private List<String> read(Path path) {
    Collected sink = new Collected();
    reader = new RdfReader(options, () -> sink);
    reader.read(List.of(path));
    return sink.quads;
  }
}
