package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.testing.TestStore;
import java.io.File;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/// Drives the console in headless Chromium, which can reach nothing but the test's server.
class ConsoleTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)><b>bold</b>";

  @Test
  void runsAQueryAndDrawsItsPlanAndTheSchema() throws Exception {
    String data =
        ":ada a :Person ; :says '"
            + MARKUP
            + "' ; :likes <javascript:alert(1)> , <https://example.org/tea> ; :knows :bo . :bo a :Person .";
    ChromeDriver browser = startBrowser();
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
      run(browser, "RETURN nobody");
      Client.await(() -> text(browser, "#results").contains("'nobody' is not defined"));
      assertThat(browser.manage().logs().get("browser").getAll().stream().map(Object::toString))
          .allMatch(line -> line.contains("400 (Bad Request)"));
    } finally {
      browser.quit();
    }
  }

  private static void run(ChromeDriver browser, String query) {
    browser.executeScript(
        "const editor = document.querySelector('.CodeMirror').CodeMirror; editor.setValue(arguments[0]); editor.focus()",
        query);
    browser.switchTo().activeElement().sendKeys(Keys.chord(Keys.CONTROL, Keys.ENTER));
  }

  private static String text(ChromeDriver browser, String selector) {
    return (String)
        browser.executeScript(
            "return document.querySelector(arguments[0])?.textContent ?? ''", selector);
  }

  /// Naming the driver keeps Selenium from looking for one on the web.
  private static ChromeDriver startBrowser() {
    Optional<File> driver =
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(folder -> new File(folder, "chromedriver"))
            .filter(File::canExecute)
            .findFirst();
    Assumptions.assumeTrue(
        driver.isPresent() || Boolean.getBoolean("kindred.shared.required"),
        "chromedriver is absent");
    return new ChromeDriver(
        new ChromeDriverService.Builder().usingDriverExecutable(driver.orElseThrow()).build(),
        new ChromeOptions()
            .addArguments(
                "--headless",
                "--no-sandbox",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-features=MediaRouter",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
  }
}
