package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.store.KindredException;
import dev.kindred.store.term.Vocabulary;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Files as they come in practice: compressed, oddly saved, and broken.
class RdfReaderTest {
  private static final String CLEAN = "<urn:a> <urn:p> \"é\" .\n<urn:b> <urn:p> <urn:c> .\n";
  private static final List<String> CLEAN_QUADS =
      List.of("<urn:a> <urn:p> \"é\"", "<urn:b> <urn:p> <urn:c>");
  private static final String XML =
      "<rdf:RDF xmlns:rdf='"
          + Vocabulary.RDF
          + "' xmlns:e='urn:'><rdf:Description rdf:about='urn:a'>%s</rdf:Description></rdf:RDF>";

  @TempDir Path folder;

  private ReadOptions options = ReadOptions.defaults().withThreads(3);
  private ReadReport report;

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz", "zstd"})
  void readsEveryMemberOfAnArchiveAndRefusesOneCutShort(String method) throws IOException {
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    for (String line : CLEAN.lines().toList()) {
      try (OutputStream member =
          new CompressorStreamFactory().createCompressorOutputStream(method, archive)) {
        member.write((line + "\n").getBytes(UTF_8));
      }
    }
    for (String name : List.of("data.nt.gz", "data.ttl")) {
      assertThat(read(name, archive.toByteArray())).isEqualTo(CLEAN_QUADS);
      for (int cut : new int[] {1, 5, archive.size() / 3}) {
        assertRefused(
            name, Arrays.copyOf(archive.toByteArray(), archive.size() - cut), name + ": ");
      }
    }
  }

  @Test
  void rdfXmlSavedAsUtf16MayStillDeclareUtf8() {
    String text =
        "<?xml version='1.0' encoding='UTF-8'?><r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><r:Seq r:about='urn:Zoë'/></r:RDF>";
    assertThat(read("data.rdf", ("\uFEFF" + text).getBytes(StandardCharsets.UTF_16LE)))
        .hasSize(1)
        .isEqualTo(read("data.rdf", text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"data.nt", "data.nq", "DATA.TTL", "data.trig"})
  void readsAFileHoweverItWasSaved(String name) {
    for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      assertThat(read(name, ("\uFEFF" + CLEAN).getBytes(charset))).isEqualTo(CLEAN_QUADS);
    }
    for (String text :
        List.of(
            CLEAN.replace("\n", "\r\n"),
            CLEAN.replace("\n", "\r"),
            CLEAN.strip(),
            "# note\n\n" + CLEAN + "  ")) {
      assertThat(read(name, text)).isEqualTo(CLEAN_QUADS);
    }
    assertRefused(
        name,
        ("\n" + CLEAN).getBytes(StandardCharsets.ISO_8859_1),
        name + ", line 2, column 18: the byte 0xE9 is not UTF-8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nt", "nq", "ttl", "trig", "rdf", "jsonld"})
  void anEmptyFileHasNoQuads(String extension) {
    assertThat(read("empty." + extension, "")).isEmpty();
  }

  @Test
  void keepsIllTypedLiteralsAndResolvesRelativeIrisWithOneWarningEach() {
    options = options.withSource(null, "http://base/doc", null);
    String typed = "\"abc\"^^<" + Vocabulary.XSD_INTEGER + ">";
    assertThat(read("a.nt", CLEAN + ("<> <urn:p> " + typed + " .\n").repeat(3)))
        .contains("<http://base/doc> <urn:p> " + typed);
    assertThat(report.warnings())
        .hasSize(2)
        .allMatch(warning -> warning.startsWith("3 ") && warning.contains("a.nt, line 3"));
  }

  @Test
  void namesTheFirstFaultDeepInADumpOrSkipsThemAll() {
    String good = "<urn:some-subject> <urn:some-predicate> \"some text\" .\r\n".repeat(30_000);
    String dump = good + "<urn:a> <urn:p> <urn:b c> .\n" + good + "<urn:a> <urn:p> .\n" + good;
    assertRefused("dump.nt", dump.getBytes(UTF_8), "dump.nt, line 30001, column ", "space");
    options = options.withLenient(true);
    assertThat(read("dump.nt", dump)).hasSize(90_000);
    assertThat(report.skipped()).isEqualTo(2);
    assertThat(read("a.ttl", CLEAN + "<urn:a> <urn:p> <urn:b c> , <urn:{d}> ."))
        .isEqualTo(CLEAN_QUADS);
    assertThat(report.skipped()).isEqualTo(2);
  }

  @Test
  void aBlankNodeBelongsToItsFile() throws IOException {
    String lines =
        "_:b <urn:p> <urn:o> .\n".repeat(60_000) + "_:b <urn:p> <urn:o> . # read by Jena\n";
    assertThat(Set.copyOf(read("one.nt", lines))).hasSize(1);
    Files.writeString(folder.resolve("two.ttl"), "_:b <urn:p> <urn:o> .");
    Files.writeString(folder.resolve("notes.txt"), "not RDF");
    assertThat(Set.copyOf(read(folder))).hasSize(2);
    assertThat(report.warnings()).singleElement().asString().contains("ignored", "notes.txt");
  }

  @Test
  void readsRdfXmlAndJsonLd() {
    String entities = "<!DOCTYPE rdf:RDF [<!ENTITY u 'urn:'>]>";
    assertThat(read("a.rdf", entities + XML.formatted("<e:p rdf:resource='&u;b'/>".repeat(3000))))
        .hasSize(3000)
        .containsOnly("<urn:a> <urn:p> <urn:b>");
    assertThat(
            read(
                "a.jsonld",
                "{\"@context\":{\"p\":\"urn:p\"},\"@id\":\"urn:g\",\"@graph\":{\"@id\":\"urn:a\",\"p\":\"é\"}}"))
        .containsExactly("<urn:a> <urn:p> \"é\" <urn:g>");
    assertRefused("b.jsonld", "{\n\"@id\": }".getBytes(UTF_8), "b.jsonld, line 2");
    assertRefused(
        "c.jsonld", "{\"@id\":\"urn:a b\",\"urn:p\":1}".getBytes(UTF_8), "c.jsonld", "space");
    assertRefused(
        "d.jsonld",
        "{\"@id\":\"urn:a\",\"urn:p\":1}\n{}".getBytes(UTF_8),
        "d.jsonld, line 2",
        "more text");
  }

  @Test
  void fetchesNoEntityAndNoContext() throws IOException {
    URI own = Files.writeString(folder.resolve("context.txt"), "{\"@context\":{}}").toUri();
    String xml =
        "<!DOCTYPE rdf:RDF [<!ENTITY x SYSTEM '" + own + "'>]>" + XML.formatted("<e:p>&x;</e:p>");
    assertRefused("a.rdf", xml.getBytes(UTF_8), "&x; is external");
    assertRefused(
        "a.jsonld",
        ("{\"@context\":\"" + own + "\",\"@id\":\"urn:a\"}").getBytes(UTF_8),
        "--allow-remote");
  }

  @Test
  void namesTheLimitsOnNestingAndTerms() {
    assertRefused(
        "a.ttl", ("<urn:a> <urn:p> " + "(".repeat(100_000)).getBytes(UTF_8), "--max-nesting");
    assertRefused("a.nt", "<urn:a> <urn:p> <<( ".repeat(50_000).getBytes(UTF_8), "--max-nesting");
    assertRefused("a.jsonld", "[".repeat(100_000).getBytes(UTF_8), "--max-nesting");
    assertRefused(
        "a.rdf",
        XML.formatted("<e:p rdf:parseType='Resource'>".repeat(300)).getBytes(UTF_8),
        "--max-nesting");
    assertThat(read("long.nt", "<urn:a> <urn:p> \"" + "x".repeat(2 << 20) + "\" .")).hasSize(1);
    options = options.withLimits(1000, 256);
    for (String name : List.of("a.nt", "a.ttl")) {
      for (int length : new int[] {1001, 3 << 20}) {
        assertRefused(
            name,
            (CLEAN + "<urn:a> <urn:p> \"" + "x".repeat(length) + "\" .").getBytes(UTF_8),
            "line 3",
            "--max-term-size");
      }
    }
  }

  private void assertRefused(String name, byte[] bytes, String... parts) {
    assertThatThrownBy(() -> read(name, bytes))
        .isInstanceOf(KindredException.class)
        .hasMessageContainingAll(parts);
  }

  private List<String> read(String name, String text) {
    return read(name, text.getBytes(UTF_8));
  }

  private List<String> read(String name, byte[] bytes) {
    try {
      return read(Files.write(folder.resolve(name), bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<String> read(Path path) {
    Collected sink = new Collected();
    RdfReader reader = new RdfReader(options, () -> sink);
    reader.read(List.of(path));
    report = reader.report();
    return sink.quads;
  }
}
