package dev.kindred.server;

import static dev.kindred.server.Browser.run;
import static dev.kindred.server.Browser.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Transaction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;

/// Drives the console in headless Chromium, which can reach nothing but the test's server.
class ConsoleTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)><b>bold</b>";

  @RegisterExtension static final SharedBrowser SHARED = new SharedBrowser();

  private final ChromeDriver browser = SHARED.browser();

  @Test
  void runsAQueryAndDrawsItsPlanAndTheSchema() throws Exception {
    String data =
        ":ada a :Person ; :says '"
            + MARKUP
            + "' ; :likes <javascript:alert(1)> , <https://example.org/tea> ; :knows :bo . :bo a :Person .";
    try (TestStore store = TestStore.of(data);
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      browser.get(server.url());
      Client.await(() -> text(browser, ".CodeMirror").contains("GROUP BY"));
      browser.findElement(By.id("run")).click();
      Client.await(() -> text(browser, "#results").contains("x:Person"));

      run(browser, "SELECT ?o { ?s a <urn:x:Person> ; ?p ?o }");
      Client.await(() -> text(browser, "#results").contains(MARKUP));
      assertThat(browser.findElements(By.cssSelector("#results img, #results td b"))).isEmpty();
      assertThat(
              browser.findElements(By.cssSelector("#results a")).stream()
                  .map(link -> link.getDomAttribute("href")))
          .containsExactly("https://example.org/tea");

      browser.findElement(By.cssSelector("[data-view=plan]")).click();
      Client.await(() -> text(browser, "#plan").contains("expand"));
      assertThat(text(browser, "#plan")).contains("predicted", "actual", "<urn:x:Person>");

      browser.findElement(By.cssSelector("[data-view=schema]")).click();
      Client.await(
          () ->
              text(browser, "#schema").contains("x:knows")
                  && text(browser, "#schema").contains("Person"));

      browser.executeScript(
          "const editor = document.querySelector('.CodeMirror').CodeMirror; editor.setValue('PREFIX x: <urn:x:> SELECT * { ?s x:'); editor.focus(); editor.setCursor(0, 99)");
      browser.switchTo().activeElement().sendKeys("kn");
      Client.await(() -> text(browser, ".CodeMirror-hints").contains("x:knows"));

      browser.findElement(By.cssSelector("option[value=cypher]")).click();
      run(browser, "MATCH (a)-[:knows]->() RETURN a");
      Client.await(
          () -> text(browser, "#results").contains("(:Person {says: \"" + MARKUP + "\"})"));
      run(browser, "MATCH p = ()<-[:knows]-() RETURN p, [1.0, $x] LIMIT 1");
      Client.await(() -> text(browser, "#results").contains("Statement.ParameterMissing"));
      run(browser, "MATCH p = ()<-[:knows]-() RETURN p, [1.0, '2'] AS list");
      Client.await(() -> text(browser, "#results").contains(")<-[:knows]-("));
      assertThat(text(browser, "#results")).contains("[1.0, \"2\"]");
      run(browser, "RETURN nobody");
      Client.await(() -> text(browser, "#results").contains("'nobody' is not defined"));
      assertThat(browser.manage().logs().get("browser").getAll().stream().map(Object::toString))
          .allMatch(line -> line.contains("400 (Bad Request)"));
    }
  }

  @Test
  void theCsvDownloadHoldsNoFormulaWhileTheProtocolsIsExact() throws Exception {
    String query =
        """
        SELECT ?v { VALUES ?v { "=1+1" "+1" "-1" "@SUM(A1)"@en "\\t=1" "\\r=1" " =1" "a;=1" "é,\\"b\\"\\n" "?x"
          -1 +2.5 -1e3 "-1+1"^^<http://www.w3.org/2001/XMLSchema#integer> <urn:x:a> UNDEF } }""";
    try (TestStore store = TestStore.of(":a :p 1 .");
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      browser.get(server.url());
      Client.await(() -> text(browser, ".CodeMirror").contains("GROUP BY"));
      run(browser, query);
      Client.await(() -> text(browser, "#results").contains("16 rows"));
      assertThat(downloadCsv().split("\r\n", -1))
          .containsExactly(
              "v",
              "'=1+1",
              "'+1",
              "'-1",
              "'@SUM(A1)",
              "\"'\t=1\"",
              "\"'\r=1\"",
              "' =1",
              "\"a;=1\"",
              "\"é,\"\"b\"\"\n\"",
              "?x",
              "-1",
              "+2.5",
              "-1e3",
              "'-1+1",
              "urn:x:a",
              "",
              "");
      assertThat(new Client(server).get("/sparql?format=csv&query=" + Client.encode(query)).body())
          .startsWith("v\r\n=1+1\r\n+1\r\n-1\r\n@SUM(A1)\r\n");

      browser.findElement(By.cssSelector("option[value=cypher]")).click();
      run(browser, "RETURN '=1+1' AS `=name`, -1.5 AS b, '-1' AS c, -9007199254740993 AS d");
      Client.await(() -> text(browser, "#results").contains("=name"));
      assertThat(downloadCsv()).isEqualTo("'=name,b,c,d\r\n'=1+1,-1.5,'-1,-9007199254740993\r\n");
    }
  }

  @Test
  void theStoresOwnPrefixesComeFirst() throws Exception {
    try (TestStore store =
            TestStore.of(":ada a :Person ; :knows :ID_7 , <http://xmlns.com/foaf/0.1/me> .");
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      try (Transaction transaction = store.database().store().begin()) {
        transaction.setPrefix("", "urn:x:");
        transaction.setPrefix("id", "urn:x:ID_");
        transaction.setPrefix("friend", "http://xmlns.com/foaf/0.1/");
        transaction.setPrefix("owl", "urn:birds:");
        transaction.commit();
      }
      browser.get(server.url());
      Client.await(() -> text(browser, ".CodeMirror").contains("GROUP BY"));
      browser.findElement(By.xpath("//option[text()='The most knows']")).click();
      Client.await(() -> text(browser, "#results").contains("2 rows"));
      assertThat(text(browser, ".CodeMirror")).contains("PREFIX : <urn:x:>", " :knows ");
      assertThat(text(browser, "#results")).contains("id:7", "friend:me");

      browser.executeScript(
          "const editor = document.querySelector('.CodeMirror').CodeMirror; editor.setValue('SELECT * { ?s '); editor.focus(); editor.setCursor(0, 99)");
      browser.switchTo().activeElement().sendKeys("owl:");
      Client.await(() -> text(browser, ".CodeMirror").contains("PREFIX owl: <urn:birds:>"));
      run(browser, "ASK { ?s owl:hoots ?o }");
      Client.await(() -> text(browser, "#results").contains("PREFIX owl: <urn:birds:>"));
      assertThat(new Client(server).get("/store?default").body()).contains("friend:me");
    }
  }

  @Test
  void runsAndExplainsGremlin() throws Exception {
    ConsolePage page = new ConsolePage(browser);
    try (TestStore store = TestStore.of(":ada a :Person ; :knows :bo . :bo a :Person .");
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      page.open(server.url());
      page.run(
          "gremlin",
          "g.inject(-9007199254740993L).project('n', 'text', 'list').by()"
              + ".by(constant('=<u>,\"@value\":1')).by(constant([1.0d, '2']))");
      page.await("#results", "1 row");
      assertThat(page.texts("#results td"))
          .containsExactly("-9007199254740993", "=<u>,\"@value\":1", "[1.0, \"2\"]");
      assertThat(downloadCsv()).startsWith("n,text,list\r\n-9007199254740993,\"'=<u>");
      page.assertNoMarkupRan();

      page.run("gremlin", "g.V().hasLabel('Person').out('knows').count()");
      page.press("Explain");
      page.await("#plan", "predicted");
      assertThat(page.text("#plan")).contains("knows");
      page.run("gremlin", "g.addV('New')");
      page.await(".legend", "New");
      page.press("Plan");
      Client.await(() -> !page.text("#status").contains("Running"));
      assertThat(store.rows("SELECT ?s { ?s a <urn:kindred:label:New> }")).hasSize(1);
      page.run("gremlin", "g.V().sideways()");
      page.await("#results .error", "sideways");
    }
  }

  @Test
  void theExamplesQuoteTheStoresNames() throws Exception {
    ConsolePage page = new ConsolePage(browser);
    // Quotes of each kind, a backslash, and the escape of a backtick.
    String name = "a%27b%60c%5C%22%5Cu0060";
    String data = ":ada a <urn:kindred:label:" + name + "> ; <urn:kindred:type:" + name + "> :bo .";
    try (TestStore store = TestStore.of(data);
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      page.open(server.url());
      for (String language : List.of("sparql", "cypher", "gremlin")) {
        browser.findElement(By.cssSelector("option[value=" + language + "]")).click();
        for (WebElement example : browser.findElements(By.cssSelector("#examples option + *"))) {
          example.click();
          Client.await(() -> !page.text("#status").contains("Running"));
          assertThat(page.texts("#results .error")).as(page.query()).isEmpty();
          assertThat(page.texts("#results td")).as(page.query()).isNotEmpty();
        }
      }
    }
  }

  private String downloadCsv() throws Exception {
    Path file = SHARED.downloads().resolve("results.csv");
    browser.findElement(By.xpath("//button[text()='CSV']")).click();
    Client.await(() -> Files.exists(file) && Files.size(file) > 0);
    String text = Files.readString(file);
    Files.delete(file);
    return text;
  }
}
