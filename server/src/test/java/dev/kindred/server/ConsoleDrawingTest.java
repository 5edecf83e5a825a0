package dev.kindred.server;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import dev.kindred.sparql.testing.TestStore;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;

/// Draws results in headless Chromium, and explores them with the mouse.
class ConsoleDrawingTest {
  @RegisterExtension static final SharedBrowser SHARED = new SharedBrowser();

  private static final String LABEL = "<img src=x onerror=alert(1)>";
  private static final String TYPE = "<u>'\"`]->()</u>";
  private static final String NAME = "<u>Ada</u> & '\"\\";

  private static TestStore store;
  private static Server server;

  private final ConsolePage page = new ConsolePage(SHARED.browser());

  @BeforeAll
  static void serve() throws Exception {
    store =
        TestStore.of(
            IntStream.range(0, 20_000)
                    .mapToObj(":hub :has :n%1$05d . :n%1$05d a :Leaf .\n"::formatted)
                    .collect(joining())
                + """
                :hub a :Hub ; :size 9007199254740993 . :owner a :Person ; :owns :hub .
                :n00000 :next :far .
                :tea a :Drink ; :name "Tee"@de, "<u>Tea</u>"@en ; :note "%s" ;
                  :from [ a :Place ; :name "Assam" ; :in [ :name "India" ] ] .
                :shop { :tea :price 3 ; :with :milk }
                """
                    .formatted(LABEL));
    server = new Server(store.sparql(), ServerOptions.onPort(0));
    String statement =
        """
        CREATE (a:$($label) {name: $name, `<u>key</u>`: $label, __proto__: 1}), (b:Cat {name: 'Bo'}),
          (c:Cat {name: 'Cy'}), (a)-[:$($type) {note: $label}]->(b), (a)-[:FEEDS {at: 7}]->(b),
          (a)-[:FEEDS {at: 19}]->(b), (b)-[:LICKS]->(b), (c)-[:CHASES]->(b)""";
    String body =
        new Gson()
            .toJson(
                Map.of(
                    "statement",
                    statement,
                    "parameters",
                    Map.of("label", LABEL, "type", TYPE, "name", NAME)));
    HttpResponse<String> reply = new Client(server).send("POST", CypherRoute.PATH, body);
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(202);
  }

  @AfterAll
  static void stop() {
    if (server != null) {
      server.close();
      store.close();
    }
  }

  @BeforeEach
  void open() throws Exception {
    page.open(server.url());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cypher | MATCH p = ()-[:owns]->() RETURN p
          sparql | CONSTRUCT WHERE { ?s <urn:x:owns> ?o }
          gremlin | g.E().hasLabel('owns')
          """)
  void aHubOpensAPageAtATime(String language, String query) throws Exception {
    page.draw(language, query);
    assertThat(page.edges()).containsExactly("owner -owns-> hub");

    page.click("hub");
    page.await(".pager", "1–25 of 20,001");
    assertThat(page.text(".inspector dl")).contains("size", "9007199254740993");
    assertThat(page.neighbours()).isEqualTo(leaves(0, 25));
    assertThat(page.vertices()).hasSize(27).containsAll(leaves(0, 25));
    assertThat(page.text(".legend")).contains("Hub1", "Person1", "Leaf25");
    page.photograph("hub-" + language);

    // A neighbour that is opened stays when its page is turned.
    page.click("n00000");
    page.await(".pager", "1–2 of 2");
    page.press("Fit");
    page.click("hub");
    page.await(".pager", "1–25 of 20,001");
    page.press("Next page");
    page.await(".pager", "26–50 of 20,001");
    assertThat(page.neighbours()).isEqualTo(leaves(25, 50));
    assertThat(page.edges())
        .hasSize(28)
        .contains("hub -has-> n00000", "n00000 -next-> far", "hub -has-> n00049");

    page.press("Last page");
    page.await(".pager", "20,001–20,001 of 20,001");
    assertThat(page.neighbours()).containsExactly("owner");
    page.browser().findElement(By.xpath("//option[contains(., 'has (20,000)')]")).click();
    page.await(".pager", "1–25 of 20,000");
    page.press("Last page");
    page.await(".pager", "19,976–20,000 of 20,000");
    assertThat(page.neighbours()).isEqualTo(leaves(19_975, 20_000));

    page.press("Hide");
    assertThat(page.vertices()).containsExactlyInAnyOrder("owner", "hub", "n00000", "far");
    assertThat(page.log()).isEmpty();
  }

  @Test
  void aLargeResultIsDrawnInPartAndSaysSo() throws Exception {
    page.draw("cypher", "MATCH ()-[r:has]->() RETURN r");
    assertThat(page.text(".bound"))
        .isEqualTo("This draws 200 of 20,001 vertices and 199 of 20,000 edges.");
    assertThat(page.vertices()).hasSize(200);
    assertThat(page.text(".legend")).contains("Hub1", "Leaf199");
    page.photograph("large");

    page.draw("sparql", "CONSTRUCT WHERE { ?s a <urn:x:Leaf> }");
    assertThat(page.text(".bound")).contains("200 of 1,000 vertices", "the first 1,000 triples");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cypher | MATCH (a)-[r]->(b:Cat) WHERE a.name <> 'Cy' RETURN {deep: [[r]]}
          gremlin | g.V().hasLabel('Cat').inE().not(hasLabel('CHASES')).fold().project('deep')
          """)
  void namesWithMarkupAndQuotesStayText(String language, String query) throws Exception {
    page.draw(language, query);
    assertThat(page.edges())
        .containsExactlyInAnyOrder(
            NAME + " -" + TYPE + "-> Bo",
            NAME + " -FEEDS-> Bo",
            NAME + " -FEEDS-> Bo",
            "Bo -LICKS-> Bo");
    assertThat(page.ask("new Set(cy.edges().map(edge => JSON.stringify(edge.midpoint()))).size"))
        .isEqualTo(4L);
    assertThat(page.ask("new Set(cy.nodes().map(node => node.style('background-color'))).size"))
        .isEqualTo(2L);
    assertThat(page.texts(".legend span")).containsExactlyInAnyOrder(LABEL + "1", "Cat1");

    page.click(TYPE);
    page.await(".inspector h2", TYPE);
    assertThat(page.texts(".inspector dd")).containsExactly(LABEL);
    page.assertNoMarkupRan();

    page.click(NAME);
    page.await(".pager", "1–3 of 3");
    assertThat(page.texts(".inspector dt")).contains("<u>key</u>", "__proto__");
    assertThat(page.texts(".inspector dd")).contains(LABEL, NAME);
    page.browser().findElement(By.xpath("//option[contains(., '</u> (1)')]")).click();
    page.await(".pager", "1–1 of 1");
    page.photograph("markup");
    page.assertNoMarkupRan();

    page.click("Bo");
    page.await(".pager", "1–5 of 5");
    assertThat(page.edges()).hasSize(5).contains("Cy -CHASES-> Bo");
  }

  @Test
  void aPathOfVerticesAloneHasNoArrows() throws Exception {
    page.draw("gremlin", "g.V().hasLabel('Drink').out().out().path()");
    assertThat(page.edges()).containsExactly("<u>Tea</u> -- Assam", "Assam -- India");
    page.click("India");
    page.await(".pager", "1–1 of 1");
    assertThat(page.edges()).contains("Assam -in-> India");
  }

  @Test
  void blankNodesOpenAndNamedGraphsAreNamed() throws Exception {
    page.draw("sparql", "CONSTRUCT { <urn:x:tea> <urn:x:likedBy> [ <urn:x:name> 'me' ] } {}");
    page.click("me");
    page.await(".inspector", "The store does not have this vertex");

    page.click("<u>Tea</u>");
    page.await(".pager", "1–2 of 2");
    assertThat(page.texts(".inspector dd")).contains(LABEL, "Tee@de", "3xsd:integer in x:shop");
    assertThat(page.texts(".inspector li"))
        .containsExactly("Assam→ x:from", "milk→ x:within x:shop");
    page.click("Assam");
    page.await(".inspector ul", "India");
    assertThat(page.edges()).contains("Assam -in-> India").hasSize(4);
    page.photograph("rdf");
    page.assertNoMarkupRan();

    page.draw("sparql", "DESCRIBE <urn:x:tea>");
    assertThat(page.edges())
        .containsExactlyInAnyOrder("<u>Tea</u> -from-> Assam", "Assam -in-> India");
    page.click("India");
    page.await(".pager", "1–1 of 1");
    assertThat(page.edges()).hasSize(2);
  }

  @Test
  void theLibraryLoadsWithTheFirstDrawing() throws Exception {
    String loaded =
        "return performance.getEntriesByType('resource').some(each => each.name.includes('cytoscape'))";
    page.run("cypher", "MATCH (c:Cat) RETURN c, c.name");
    page.await("#results", "2 rows");
    assertThat(page.browser().findElement(By.cssSelector("#results table")).isDisplayed()).isTrue();
    assertThat(page.browser().executeScript(loaded)).isEqualTo(false);

    page.press("Graph");
    page.await(".legend", "Cat2");
    assertThat(page.browser().executeScript(loaded)).isEqualTo(true);
    assertThat(page.browser().findElement(By.cssSelector("#results table")).isDisplayed())
        .isFalse();
    Object fitted = page.ask("cy.zoom()");
    page.press("Zoom in");
    assertThat(((Number) page.ask("cy.zoom()")).doubleValue())
        .isGreaterThan(((Number) fitted).doubleValue());
    page.press("Fit");
    assertThat(page.ask("cy.zoom()")).isEqualTo(fitted);
  }

  private static List<String> leaves(int from, int to) {
    return IntStream.range(from, to).mapToObj("n%05d"::formatted).toList();
  }
}
