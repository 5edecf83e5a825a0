package dev.kindred.server.rehearsal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.SparqlQuery;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ScriptTest {
  @Test
  void everyTextIsSparqlWhateverTheTermsAre() {
    String data =
        """
        :a a :C ; :p :b, <urn:x:c>, [ :q 'x"y', 'two\\nlines', 'plain', 'en'@en, 1.5 ] .
        :b :p :a ; <http://example.org/ALL/$1> <http://example.org/a.b>, <<( :a :p :b )>> .
        """;
    try (TestStore store = TestStore.of(data);
        Snapshot snapshot = store.sparql().database().snapshot()) {
      List<String> texts =
          LongStream.range(0, 400)
              .mapToObj(seed -> Script.draw(snapshot.graph(), seed))
              .filter(Objects::nonNull)
              .flatMap(script -> Stream.generate(script::next).limit(4))
              .toList();
      assertThat(texts.stream().map(text -> store.sparql().prepare(text).form()).distinct())
          .containsExactlyInAnyOrder(
              SparqlQuery.Form.SELECT, SparqlQuery.Form.ASK, SparqlQuery.Form.CONSTRUCT);
    }
  }
}
