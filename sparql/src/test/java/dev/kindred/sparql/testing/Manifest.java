package dev.kindred.sparql.testing;

import static org.assertj.core.api.Assertions.assertThat;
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
import org.junit.jupiter.api.Assertions;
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
  /// An entry among the exceptions must fail, and is then reported as skipped, with its reason. A
  /// missing manifest, an entry without a type and one that names a missing file are failures.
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

  static Stream<DynamicTest> tests(
      Path manifest,
      Predicate<String> types,
      Map<String, String> exceptions,
      ThrowingConsumer<Item> test) {
    return entries(manifest, entry -> types.test(entry.type()), exceptions, test);
  }

  /// The same for a manifest anywhere, and entries that are chosen by more than their type.
  public static Stream<DynamicTest> entries(
      Path manifest,
      Predicate<Item> wanted,
      Map<String, String> exceptions,
      ThrowingConsumer<Item> test) {
    if (!Files.isRegularFile(manifest)) {
      return Stream.of(failure(manifest + " is missing"));
    }
    Model model = RDFDataMgr.loadModel(manifest.toUri().toString());
    Resource type =
        model.createResource("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#Manifest");
    List<Item> roots = model.listSubjectsWithProperty(RDF.type, type).mapWith(Item::new).toList();
    List<Item> entries = roots.stream().flatMap(root -> root.list("entries").stream()).toList();
    List<Item> included = roots.stream().flatMap(root -> root.list("include").stream()).toList();
    if (entries.isEmpty() && included.isEmpty()) {
      return Stream.of(failure(manifest + " lists no tests"));
    }
    Stream<DynamicTest> own =
        entries.stream()
            .filter(entry -> entry.find("type").isEmpty() || wanted.test(entry))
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
        own, included.stream().flatMap(each -> entries(each.file(), wanted, exceptions, test)));
  }

  private static DynamicTest failure(String reason) {
    return DynamicTest.dynamicTest(reason, () -> Assertions.fail(reason));
  }

  /// The files that a resource names, itself or through blank nodes.
  private static Stream<Path> namedFiles(Resource resource) {
    return resource.listProperties().toList().stream()
        .map(each -> each.getObject())
        .filter(RDFNode::isResource)
        .flatMap(
            node ->
                node.isAnon()
                    ? namedFiles(node.asResource())
                    : Stream.of(new Item(node))
                        .filter(item -> item.text().matches("file:[^#]*"))
                        .map(Item::file));
  }

  private static DynamicTest test(
      String name, Item entry, Map<String, String> exceptions, ThrowingConsumer<Item> test) {
    return DynamicTest.dynamicTest(
        name,
        () -> {
          // First, since a negative test or an exception would take a missing file for its failure.
          assertThat(entry.find("type")).as("the type of %s", name).isPresent();
          namedFiles(entry.node().asResource()).forEach(file -> assertThat(file).as(name).exists());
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
