package dev.kindred.sparql.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.QuadSink;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/// The quads that a reader gave, as text.
final class Collected implements QuadSink {
  final List<String> quads = Collections.synchronizedList(new ArrayList<>());

  @Override
  public void add(TermBuffer subject, TermBuffer predicate, TermBuffer object, TermBuffer graph) {
    List<TermBuffer> terms =
        graph == null
            ? List.of(subject, predicate, object)
            : List.of(subject, predicate, object, graph);
    // Equal terms must have equal bytes, or the store would hold one term twice.
    terms.forEach(term -> assertThat(term.isSameAs(new TermBuffer().set(term.toTerm()))).isTrue());
    quads.add(
        terms.stream().map(term -> term.toTerm().toString()).collect(Collectors.joining(" ")));
  }
}
