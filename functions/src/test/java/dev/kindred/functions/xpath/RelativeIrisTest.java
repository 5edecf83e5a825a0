package dev.kindred.functions.xpath;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The references and results are from section 5.4 of RFC 3986.
class RelativeIrisTest {
  @ParameterizedTest
  @CsvSource({
    "g, http://a/b/c/g",
    "./g, http://a/b/c/g",
    "g/, http://a/b/c/g/",
    "/g, http://a/g",
    "//g, http://g",
    "?y, http://a/b/c/d;p?y",
    "'#s', http://a/b/c/d;p?q#s",
    "g;x?y#s, http://a/b/c/g;x?y#s",
    "'', http://a/b/c/d;p?q",
    "., http://a/b/c/",
    ".., http://a/b/",
    "../.., http://a/",
    "../../../g, http://a/g",
    "/./g, http://a/g",
    "..g, http://a/b/c/..g",
    "./g/., http://a/b/c/g/",
    "g/../h, http://a/b/c/h",
    "g?y/../x, http://a/b/c/g?y/../x"
  })
  void aReferenceResolvesAsInTheStandard(String reference, String resolved) {
    assertThat(RelativeIris.resolve(reference, "http://a/b/c/d;p?q")).isEqualTo(resolved);
  }
}
