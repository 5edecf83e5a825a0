package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Transaction;
import dev.kindred.text.TextChoices;
import java.net.URLEncoder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/// The console's search box and its choice of inference, in headless Chromium.
class ConsoleSearchTest {
  @RegisterExtension static final SharedBrowser SHARED = new SharedBrowser();

  private static final String DATA =
      """
      @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
      :City rdfs:subClassOf :Place .
      :york a :City ; rdfs:label 'York' ; :people 200000 ; :twin :nyc .
      :nyc a :City ; rdfs:label 'New York City', 'Nueva York'@es ; :motto 'Ever upward' .
      :shire rdfs:label 'Yorkshire <img src=x><u>' .
      :zurich rdfs:label 'Zürich (ZH)' .
      :pat rdfs:label "Pat O'Brien" .
      :tokyo rdfs:label '東京都'@ja .
      :runners rdfs:label 'Running Clubs'@en .
      """;

  private final ConsolePage page = new ConsolePage(SHARED.browser());

  @Test
  void aHitIsChosenByKeyboardAndDrawn() throws Exception {
    ServerOptions options =
        ServerOptions.onPort(0)
            .with(new ServerOptions.Access(false, "secret", true, List.of(), List.of()));
    try (TestStore store = TestStore.of(DATA);
        Server server = new Server(store.sparql(), options)) {
      page.open(server.url());
      type("yor");
      page.await("#found", "token");
      page.browser().findElement(By.id("token")).sendKeys("secret", Keys.TAB);
      page.await("#summary", "triples");
      assertThat(page.log()).allMatch(line -> line.contains("401"));

      type("k");
      page.await("#found", "kindred text STORE add 'http://www.w3.org/2000/01/rdf-schema#label'");
      assertThat(page.texts("#hits b"))
          .containsExactly("York", "Yorkshire <img src=x><u>", "New York City");
      assertThat(page.texts("#found img, #found u")).isEmpty();
      page.photograph("search");
      type(Keys.ARROW_UP, Keys.ENTER);
      page.await(".inspector", "Ever upward");
      assertThat(page.edges()).containsExactly("York -twin-> New York City");

      page.run("cypher", "CREATE (:Film {plot: 'A hacker wakes up'})");
      page.await("#results", "nodesCreated");
      page.run("cypher", "CREATE FULLTEXT INDEX FOR (n:Film) ON EACH [n.plot]");
      page.await("#results", "indexesAdded");
      type(Keys.chord(Keys.CONTROL, "a"), "\"wakes (hack", Keys.ENTER);
      page.await(".inspector dl", "A hacker wakes up");
      page.assertNoMarkupRan();
    }
  }

  @Test
  void theSameIsFoundWithAndWithoutAnIndex() throws Exception {
    try (TestStore store = TestStore.of(DATA);
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      Client client = new Client(server);
      for (boolean isIndexed : List.of(false, true)) {
        if (isIndexed) {
          try (Transaction transaction = store.database().store().begin()) {
            TextChoices.add(transaction, "http://www.w3.org/2000/01/rdf-schema#label");
            transaction.commit();
          }
        }
        assertThat(find(client, "york").getAsJsonArray("unindexed")).hasSize(isIndexed ? 0 : 1);
        assertThat(ids(client, "YORK")).containsExactly("york", "shire", "nyc");
        assertThat(ids(client, "york ne")).containsExactly("nyc");
        assertThat(ids(client, "zürich (z")).containsExactly("zurich");
        assertThat(ids(client, "o'bri")).containsExactly("pat");
        assertThat(ids(client, "東京")).containsExactly("tokyo");
        assertThat(ids(client, "running club")).containsExactly("runners");
        for (String syntax :
            List.of("*", "york OR zürich", "NOT york", "label:york", "\\", "/y.*k/", "")) {
          assertThat(ids(client, syntax)).as(syntax).isEmpty();
        }
      }
      assertThat(client.get("/find").statusCode()).isEqualTo(400);
    }
  }

  @Test
  void theChoiceOfInferenceGoesWithQueriesPlansAndLinks() throws Exception {
    try (TestStore store = TestStore.of(DATA);
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      page.open(server.url());
      page.run("sparql", "SELECT ?place { ?place a <urn:x:Place> }");
      page.await("#results", "0 rows");
      page.browser().findElement(By.cssSelector("option[value=rdfs]")).click();
      page.press("Share");
      String link =
          page.browser().findElement(By.cssSelector("#link input")).getDomProperty("value");
      page.browser().get("about:blank");
      page.open(link);
      page.press("Run");
      page.await("#results", "2 rows");
      page.press("Explain");
      page.await("#plan .widened", "City");
      page.photograph("inference");
    }
  }

  private void type(CharSequence... keys) {
    page.browser().findElement(By.id("search")).sendKeys(keys);
  }

  private static JsonObject find(Client client, String words) throws Exception {
    return JsonParser.parseString(
            client.get("/find?words=" + URLEncoder.encode(words, UTF_8)).body())
        .getAsJsonObject();
  }

  private static List<String> ids(Client client, String words) throws Exception {
    return find(client, words).getAsJsonArray("hits").asList().stream()
        .map(hit -> hit.getAsJsonObject().get("id").getAsString().replace("urn:x:", ""))
        .toList();
  }
}
