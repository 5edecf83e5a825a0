package dev.kindred.gremlin.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.propertygraph.csv.ImportOptions;
import dev.kindred.propertygraph.csv.Importer;
import dev.kindred.propertygraph.csv.Source;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.term.Vocabulary;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.TextP;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ElementsTest extends OnStore {
  @Test
  void anIdFindsItsVertexAndItsEdges() {
    List<Object> ids =
        List.of(
            3L,
            -3L,
            (1L << 53) - 1,
            "9007199254740992",
            "03",
            "",
            "a b+%41/é",
            "a-[b]->c",
            "person:1",
            "http://example.org/a",
            "<mailto:a@example.org>");
    for (Object id : ids) {
      Vertex vertex = graph.addVertex(T.id, id);
      vertex.addEdge("odd]->%5D [", vertex);
      vertex.addEdge("odd]->%5D [", vertex);
    }
    inEachState(
        () -> {
          assertThat(g.V().id().toList()).containsExactlyInAnyOrderElementsOf(ids);
          for (Object id : ids) {
            assertThat(g.V(id, id.toString()).id().toList()).containsExactly(id, id);
            assertThat(g.V(id).both().id().toList()).containsExactly(id, id, id, id);
          }
          List<Edge> edges = g.E().toList();
          assertThat(edges).hasSize(2 * ids.size()).doesNotHaveDuplicates();
          edges.forEach(edge -> assertThat(g.E(edge.id()).toList()).containsExactly(edge));
          assertThat(
                  g.V(3, 3.0, 3.5, "urn:kindred:node::3", "urn:kindred:Node", true).id().toList())
              .containsExactly(3L, 3L, 3L);
          assertThat(
                  g.E("3-[none]->3", "3", "3-[" + Vocabulary.RDF_TYPE + "]->urn:kindred:Node")
                      .toList())
              .isEmpty();
        });
  }

  @Test
  void anIdIsTakenUntilItsElementIsDropped() {
    Vertex vertex = graph.addVertex(T.id, 1, "old", true);
    vertex.addEdge("self", vertex, T.id, "e", "old", true);
    assertThatThrownBy(() -> graph.addVertex(T.id, "1")).hasMessageContaining("already exists");
    assertThatThrownBy(() -> vertex.addEdge("other", vertex, T.id, "e"))
        .hasMessageContaining("already exists");
    assertThatThrownBy(() -> graph.addVertex(T.id, 1.5)).hasMessageContaining("of this type");
    assertThatThrownBy(() -> graph.addVertex(T.id, "urn:kindred:label:L"))
        .hasMessageContaining("reads as an IRI");
    vertex.remove();
    assertThatThrownBy(() -> vertex.property("k", 1)).hasMessageContaining("was removed");
    Vertex again = graph.addVertex(T.id, 1);
    again.addEdge("self", again, T.id, "e");
    inEachState(() -> assertThat(g.V(1).outE().id().toList()).containsExactly("e"));
    assertThat(cypher("MATCH (n)-[r]->() RETURN labels(n) + keys(n) + keys(r)"))
        .containsExactly(List.of());
    cypher("MATCH ()-[r]->() DELETE r");
    assertThat(g.E("e").toList()).isEmpty();
  }

  @Test
  void importedIdsAreThoseOfTheFiles(@TempDir Path folder) throws IOException {
    Path nodes =
        Files.writeString(
            folder.resolve("nodes.csv"),
            "~id,~label,code\n1,airport,ATL\n3,airport,AUS\nurn:x,airport,X");
    Path edges =
        Files.writeString(
            folder.resolve("edges.csv"),
            "~id,~from,~to,~label,dist:int\n10,1,3,route,809\n11,1,3,route,\ntwice,3,1,route,\ntwice,3,3,route,\n,1,1,route,");
    try (BulkLoad load =
        store.database().store().beginLoad(LoadOptions.defaults().withSync(false))) {
      new Importer(load.numbered(false), ImportOptions.DEFAULTS)
          .read(
              List.of(new Source(List.of(), List.of(nodes))),
              List.of(new Source(List.of(), List.of(edges))));
      load.commit();
    }
    assertThat(g.V(3, "3", "urn:x").values("code").toList()).containsExactly("AUS", "AUS", "X");
    assertThat(g.V().hasId(3).values("code").toList()).containsExactly("AUS");
    assertThat(g.E(10).values("dist").toList()).containsExactly(809L);
    assertThat(g.E().id().toList())
        .containsExactlyInAnyOrder(10L, 11L, "3-[route]->1", "3-[route]->3", "1-[route]->1");
    assertThat(g.E("twice").count().next()).isEqualTo(2);
    assertThat(cypher("CALL db.propertyKeys()")).containsExactlyInAnyOrder("code", "dist");
    assertThat(cypher("MATCH (n) RETURN count(n)")).containsExactly(3L);
  }

  @Test
  void aNodeMayHaveNoLabelOrSeveral() {
    cypher("CREATE ({n: 0}), (:Post:Message {n: 1}), (:Person {n: 2})");
    g.addV("Message::Comment").property("n", 3L).iterate();
    assertThat(g.V().order().by("n").label().toList())
        .containsExactly("vertex", "Message::Post", "Person", "Comment::Message");
    Map.of(
            P.eq("Message"), List.of(1L, 3L),
            P.eq("Message::Post"), List.of(1L),
            P.eq("vertex"), List.of(0L),
            P.neq("Post"), List.of(0L, 2L, 3L),
            P.not(P.within("Post", "Person")), List.of(0L, 3L),
            P.eq("Message").and(P.neq("Post")), List.of(3L),
            TextP.startingWith("P"), List.of(1L, 2L))
        .forEach(
            (test, numbers) -> {
              assertThat(g.V().hasLabel(test).values("n").toList())
                  .as("%s", test)
                  .containsExactlyInAnyOrderElementsOf(numbers);
              assertThat(g.V().fold().unfold().hasLabel(test).values("n").toList())
                  .as("%s", test)
                  .containsExactlyInAnyOrderElementsOf(numbers);
            });
    assertThat(cypher("MATCH (n:Comment:Message) RETURN n.n")).containsExactly(3L);
  }

  @Test
  void rdfIsAGraphToo() {
    store.update(
        """
        PREFIX e: <http://example.org/>
        INSERT DATA {
          e:ada a e:Person; e:name "Ada"@en, "Augusta"; e:knows e:bo {| e:since 1833 |}.
          e:bo e:knows [ e:height 1.80 ].
          GRAPH e:other { e:hidden e:knows e:ada }
        }""");
    inEachState(
        () -> {
          assertThat(g.V().label().toList())
              .containsExactlyInAnyOrder("Person", "vertex", "vertex");
          assertThat(g.V("http://example.org/ada").values("name").toList())
              .containsExactlyInAnyOrder("Ada", "Augusta");
          assertThat(g.V().hasLabel("Person").outE("knows").values("since").toList())
              .containsExactly(1833L);
          assertThat(g.V().out().out().values().toList()).containsExactly(new BigDecimal("1.80"));
          g.V()
              .toList()
              .forEach(vertex -> assertThat(g.V(vertex.id()).toList()).containsExactly(vertex));
          g.E().toList().forEach(edge -> assertThat(g.E(edge.id()).toList()).containsExactly(edge));
        });
    g.V("http://example.org/bo")
        .property("name", "Bo")
        .addE("knows")
        .to(__.V().hasLabel("Person"))
        .iterate();
    g.tx().commit();
    assertThat(
            store.rows(
                "PREFIX e: <http://example.org/> SELECT ?n { ?n e:name 'Bo'; e:knows e:ada }"))
        .hasSize(1);
  }

  @Test
  void aScanDoesNotSeeWhatItsTraversalAdds() {
    g.addV().as("a").addE("self").to("a").iterate();
    g.V().addV().iterate();
    g.E().outV().as("a").addE("self").to("a").iterate();
    inEachState(() -> assertThat(counts()).containsExactly(2L, 2L));
    g.V().drop().iterate();
    inEachState(() -> assertThat(counts()).containsExactly(0L, 0L));
  }

  private List<Long> counts() {
    return List.of(g.V().count().next(), g.E().count().next());
  }
}
