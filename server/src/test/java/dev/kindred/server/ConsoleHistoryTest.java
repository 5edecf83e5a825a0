package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.testing.TestStore;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/// The console's history of queries and its links, in headless Chromium.
class ConsoleHistoryTest {
  @RegisterExtension static final SharedBrowser SHARED = new SharedBrowser();

  private final ConsolePage page = new ConsolePage(SHARED.browser());

  @Test
  void theHistoryOutlastsThePage() throws Exception {
    String cypher = "RETURN '<img src=x><u>' + 1 AS sum";
    try (TestStore store = TestStore.of(":a :p 1 .");
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      page.open(server.url());
      page.run("cypher", cypher);
      page.run("sparql", "ASK {}");
      page.run("cypher", cypher);
      page.await("#results", "<u>1");

      page.open(server.url());
      page.press("History");
      assertThat(page.texts("#history pre")).containsExactly(cypher, "ASK {}");
      assertThat(page.texts("#history b")).containsExactly("Cypher", "SPARQL");
      assertThat(page.text("#history time")).containsPattern("\\d:\\d\\d");
      page.photograph("history");
      page.press("Run again");
      page.await("#results", "<u>1");
      assertThat(page.query()).isEqualTo(cypher);
      page.assertNoMarkupRan();

      page.press("History");
      page.press("Clear");
      assertThat(page.texts("#history pre")).isEmpty();
      page.browser().executeScript("for (const key in localStorage) localStorage[key] += '{'");
      page.open(server.url());
      page.run("sparql", "ASK {}");
      page.press("History");
      assertThat(page.texts("#history pre")).containsExactly("ASK {}");
    }
  }

  @Test
  void aLinkFillsTheEditorAndRunsNothing() throws Exception {
    String write = "CREATE (n:New {name: 'é & #+%20'})\nRETURN n";
    String count = "SELECT ?s { ?s a <urn:kindred:label:New> }";
    ServerOptions options =
        ServerOptions.onPort(0)
            .with(new ServerOptions.Access(false, "secret", true, List.of(), List.of()));
    try (TestStore store = TestStore.of(":a :p 1 .");
        Server server = new Server(store.sparql(), options)) {
      page.open(server.url());
      page.run("cypher", write);
      page.await("#results", "token");
      unlock();
      page.press("Share");
      String link =
          page.browser().findElement(By.cssSelector("#link input")).getDomProperty("value");
      assertThat(link).contains("#lang=cypher&query=CREATE").doesNotContain("secret");

      page.browser().get("about:blank");
      page.open(link);
      unlock();
      assertThat(page.query()).isEqualTo(write);
      assertThat(page.text("#link")).contains("has not run");
      page.press("Plan");
      Client.await(() -> !page.text("#plan").contains("Explain runs a query"));
      assertThat(store.rows(count)).isEmpty();

      page.press("Run");
      page.await(".inspector", "é & #+%20");
      page.click("é & #+%20");
      page.await(".inspector", "It has no neighbours");
      assertThat(store.rows(count)).hasSize(1);
      assertThat((String) page.browser().executeScript("return JSON.stringify(localStorage)"))
          .contains("CREATE")
          .doesNotContain("secret");

      // On a page that is open, and has the token, only the fragment changes.
      page.browser().get(link.replaceFirst("#.*", "#query=DROP+ALL"));
      page.await(".CodeMirror", "DROP ALL");
      page.browser().get(link.replaceFirst("#.*", "#lang=%3Cu%3E&query=x"));
      page.await("#link", "'<u>' is not supported");
      assertThat(store.rows(count)).hasSize(1);
    }
  }

  private void unlock() throws Exception {
    page.browser().findElement(By.id("token")).sendKeys("secret", Keys.TAB);
    page.await("#summary", "triples");
  }
}
