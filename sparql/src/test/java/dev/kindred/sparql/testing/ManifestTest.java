package dev.kindred.sparql.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

class ManifestTest {
  private static final String ROOT =
      "PREFIX : <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#> <> a :Manifest ";

  @TempDir Path folder;

  @Test
  void aWholeSuitePasses() throws Throwable {
    Files.writeString(folder.resolve("a.rq"), "");
    only("; :entries (<#t>) . <#t> a :Test ; :action [ :query <a.rq> ] .", Map.of()).execute();
  }

  @Test
  void whatIsMissingFails() throws IOException {
    assertFails(only("; :include (<absent.ttl>) .", Map.of()), "absent.ttl is missing");
    assertFails(only(".", Map.of()), "lists no tests");
    assertFails(only("; :entries (<#t>) .", Map.of()), "the type of");
    String entry = "; :entries (<#t>) . <#t> a :Test ; :action [ :query <absent.rq> ] .";
    assertFails(only(entry, Map.of()), "absent.rq");
    assertFails(only(entry, Map.of(folder.getFileName() + "/t", "a reason")), "absent.rq");
  }

  private static void assertFails(Executable test, String message) {
    assertThatThrownBy(test::execute)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(message);
  }

  private Executable only(String rest, Map<String, String> exceptions) throws IOException {
    Path manifest = Files.writeString(folder.resolve("manifest.ttl"), ROOT + rest);
    List<DynamicTest> tests = Manifest.tests(manifest, _ -> true, exceptions, _ -> {}).toList();
    assertThat(tests).hasSize(1);
    return tests.getFirst().getExecutable();
  }
}
