package dev.kindred.propertygraph.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// A field that is copied as bytes gives the term that its value has.
class FieldTermsPropertyTest {
  @ParameterizedTest
  @CsvSource({"int,-#", "long,-#", "double,-#.#", "float,-#.#", "date,9999-19-39"})
  void copyingAgreesWithParsing(String type, String shape) {
    ImportOptions options = ImportOptions.DEFAULTS.with(ImportOptions.Flag.NARROW_TYPES);
    Column column = Column.parse("x:" + type, options, false);
    Random random = new Random(type.hashCode());
    for (Term key : new Term[] {Namespace.KEY.iri("x"), new Term.Iri("http://example.org/x")}) {
      FieldTerms terms = new FieldTerms(column, key, options);
      FieldValues values = new FieldValues(column, options);
      for (int round = 0; round < 2000; round++) {
        String field = field(shape, random);
        Chunk chunk = new Chunk();
        chunk.bytes = field.getBytes(UTF_8);
        chunk.addField(0, field.length(), Chunk.PLAIN);
        TermBuffer term = new TermBuffer();
        assertThat(outcome(() -> terms.spell(chunk, 0, term) ? term.toTerm() : null))
            .as(field)
            .isEqualTo(outcome(() -> Mapping.propertyTerm(key, values.of(field))));
      }
    }
  }

  /// A digit stands for one up to it, `#` for several, and a leading `-` may be left out.
  private static String field(String shape, Random random) {
    StringBuilder field = new StringBuilder();
    for (int index = 0; index < shape.length(); index++) {
      char part = shape.charAt(index);
      if (part == '#') {
        for (int digits = random.nextInt(1 + random.nextInt(20)); digits >= 0; digits--) {
          field.append(Math.max(0, random.nextInt(-5, 10)));
        }
      } else if (Character.isDigit(part)) {
        field.append(random.nextInt(part - '0' + 1));
      } else if (!field.isEmpty() || random.nextBoolean()) {
        field.append(part);
      }
    }
    return field.toString();
  }

  private static Object outcome(Supplier<Term> reading) {
    try {
      return reading.get();
    } catch (IllegalArgumentException e) {
      return e.getMessage();
    }
  }
}
