package dev.kindred.store.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.graph.Graph;
import java.lang.reflect.Method;
import org.junit.jupiter.api.Test;

class ExtendedGraphTest {
  /// A default would answer for a plain graph on one machine, whatever the graph below is.
  @Test
  void noQuestionIsLeftToADefault() {
    assertThat(ExtendedGraph.class.getMethods())
        .filteredOn(method -> method.getDeclaringClass() == Graph.class)
        .extracting(Method::getName)
        .isEmpty();
  }
}
