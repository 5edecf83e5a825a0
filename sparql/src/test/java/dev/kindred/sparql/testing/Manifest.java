package dev.kindred.sparql.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdf.model.RDFList;
import org.apache.jena.rdf.model.RDFNode;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.opentest4j.TestAbortedException;

/// Reads the manifests of the W3C suites. Properties and types go by their local names.
public final class Manifest {
  private Manifest() {}

  /// A resource in a manifest.
  public record Item(RDFNode node) {
    public List<Item> all(String property) {
      return node.asResource()
          .listProperties()
          .filterKeep(each -> each.getPredicate().getLocalName().equals(property))
          .mapWith(each -> new Item(each.getObject()))
          .toList();
    }

    public Optional<Item> find(String property) {
      return all(property).stream().findFirst();
    }

    public Item get(String property) {
      return find(property).orElseThrow();
    }

    /// The members of a property's list, or none if it is absent.
    public List<Item> list(String property) {
      return all(property).stream()
          .flatMap(list -> list.node.as(RDFList.class).asJavaList().stream())
          .map(Item::new)
          .toList();
    }

    public String type() {
      return node.asResource().getPropertyResourceValue(RDF.type).getLocalName();
    }

    public String text() {
      return node.isLiteral() ? node.asLiteral().getLexicalForm() : node.toString();
    }

    public Path file() {
      return Path.of(URI.create(text()));
    }
  }

  /// A test for each entry whose type is wanted, named by its folder and its own name.
  ///
  /// An entry among the exceptions must fail, and is then reported as skipped, with its reason.
  public static Stream<DynamicTest> tests(
      String name,
      Predicate<String> types,
      Map<String, String> exceptions,
      ThrowingConsumer<Item> test) {
    try {
      return tests(SharedData.w3c(name), types, exceptions, test);
    } catch (TestAbortedException absent) {
      // A factory that aborts is left out of the report, and a test that does is counted as
      // skipped.
      return Stream.of(
          DynamicTest.dynamicTest(
              name,
              () -> {
                throw absent;
              }));
    }
  }

  private static Stream<DynamicTest> tests(
      Path manifest,
      Predicate<String> types,
      Map<String, String> exceptions,
      ThrowingConsumer<Item> test) {
    Model model = RDFDataMgr.loadModel(manifest.toUri().toString());
    Resource type =
        model.createResource("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#Manifest");
    Item root = new Item(model.listSubjectsWithProperty(RDF.type, type).next());
    Stream<DynamicTest> own =
        root.list("entries").stream()
            .filter(entry -> entry.find("type").isPresent() && types.test(entry.type()))
            .map(
                entry ->
                    test(
                        manifest.getParent().getFileName()
                            + "/"
                            + entry.text().replaceAll(".*[#/]", ""),
                        entry,
                        exceptions,
                        test));
    return Stream.concat(
        own,
        root.list("include").stream()
            .filter(each -> Files.exists(each.file()))
            .flatMap(each -> tests(each.file(), types, exceptions, test)));
  }

  private static DynamicTest test(
      String name, Item entry, Map<String, String> exceptions, ThrowingConsumer<Item> test) {
    return DynamicTest.dynamicTest(
        name,
        () -> {
          if (exceptions.containsKey(name)) {
            assertThatThrownBy(
                () -> test.accept(entry), "%s passes, and is still listed as an exception", name);
            Assumptions.abort(exceptions.get(name));
          }
          try {
            test.accept(entry);
          } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(name + ": " + e.getMessage(), e);
          }
        });
  }
}
