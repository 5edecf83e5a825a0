package dev.kindred.sparql.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.sparql.testing.Manifest;
import dev.kindred.sparql.testing.Manifest.Item;
import dev.kindred.sparql.testing.SharedData;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.KindredException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.util.IsoMatcher;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/// The W3C's suites for RDF's syntaxes, through the loader and back out of the store.
class W3cSyntaxTest {
  private static final Map<String, String> EXCEPTIONS = new HashMap<>();

  static {
    String relative = "A relative IRI in a line format is resolved, with a warning";
    except(relative, "rdf-n-triples/nt-syntax-bad-uri-0", 6, 7, 8, 9);
    except(relative, "rdf-n-quads/nt-syntax-bad-uri-0", 6, 7, 8, 9);
    except(relative, "rdf-n-quads/nq-syntax-bad-uri-0", 1);
    except(relative, "syntax/ntriples12-bad-iri-", 1);
    String warned = "A repeated rdf:ID, or an ID that is not an XML name, is only a warning";
    except(warned, "rdf-xml/rdfms-difference-between-ID-and-about-error", 1);
    except(warned, "rdf-xml/rdfms-rdf-id-error00", 1, 2, 3, 4, 5);
    except(warned, "rdf-xml/rdfms-syntax-incomplete-error00", 1, 2, 3);
    String unversioned = "RDF 1.2 is read in RDF/XML even without an rdf:version";
    except(unversioned, "eval/rdf12-xml-dir-0", 2);
    except(unversioned, "eval/rdf12-xml-tt-0", 1);
  }

  private static void except(String reason, String stem, int... numbers) {
    Arrays.stream(numbers).forEach(number -> EXCEPTIONS.put(stem + number, reason));
  }

  @TestFactory
  Stream<DynamicTest> rdf11() {
    return suites("rdf11", "n-triples", "n-quads", "turtle", "trig", "xml");
  }

  @TestFactory
  Stream<DynamicTest> rdf12() {
    return suites(
        "rdf12",
        "n-triples/syntax",
        "n-quads/syntax",
        "turtle/syntax",
        "turtle/eval",
        "trig/syntax",
        "trig/eval",
        "xml/eval");
  }

  private static Stream<DynamicTest> suites(String version, String... names) {
    return Stream.of(names)
        .map(name -> "rdf/" + version + "/rdf-" + name + "/")
        .flatMap(
            folder ->
                Manifest.tests(
                    folder + "manifest.ttl", _ -> true, EXCEPTIONS, test -> run(test, folder)));
  }

  private static void run(Item test, String folder) {
    Path file = test.get("action").file();
    String base =
        "https://w3c.github.io/rdf-tests/" + folder + SharedData.w3c(folder).relativize(file);
    ReadOptions options = ReadOptions.defaults().withSource(null, base, null);
    try (TestStore store = new TestStore()) {
      if (test.type().contains("Negative")) {
        assertThatThrownBy(() -> store.load(file, options))
            .isInstanceOf(KindredException.class)
            .hasMessageContaining(file.getFileName().toString());
        assertThat(store.quads().isEmpty()).isTrue();
        return;
      }
      store.load(file, options);
      DatasetGraph expected = DatasetGraphFactory.create();
      RDFParser.source(test.find("result").map(Item::file).orElse(file))
          .base(base)
          .checking(false)
          .parse(expected);
      DatasetGraph found = store.quads();
      assertThat(IsoMatcher.isomorphic(found, expected))
          .as(() -> found.stream().toList() + " expected " + expected.stream().toList())
          .isTrue();
    }
  }
}
