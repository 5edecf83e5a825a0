package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/// What a user does with the console and sees on it. Only the drawing's library knows what is on
/// its canvas, so that is asked where things are, and the mouse then clicks there.
record ConsolePage(ChromeDriver browser) {
  private static final String DRAWING = "const cy = document.querySelector('.canvas')._cyreg.cy;";

  void open(String url) throws Exception {
    browser.get(url);
    await("#examples", "Examples");
  }

  void run(String language, String query) {
    browser.findElement(By.cssSelector("option[value=" + language + "]")).click();
    browser.executeScript("document.querySelector('#results').replaceChildren()");
    Browser.run(browser, query);
  }

  void draw(String language, String query) throws Exception {
    run(language, query);
    await(".inspector", "Click a vertex");
  }

  String text(String selector) {
    return Browser.text(browser, selector);
  }

  List<String> texts(String selector) {
    return strings(
        "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent)",
        selector);
  }

  String query() {
    return (String)
        browser.executeScript("return document.querySelector('.CodeMirror').CodeMirror.getValue()");
  }

  void await(String selector, String wanted) throws Exception {
    try {
      Client.await(() -> text(selector).contains(wanted));
    } catch (AssertionError e) {
      throw new AssertionError(
          "No '%s' in '%s'. %s %s".formatted(wanted, text(selector), texts(".error"), log()), e);
    }
  }

  /// Clicks the first button with a text or a title.
  void press(String name) {
    browser.findElement(By.xpath("//button[.='%s' or @title='%s']".formatted(name, name))).click();
  }

  List<String> vertices() {
    return strings(DRAWING + "return cy.nodes().map(node => node.style('label'))");
  }

  /// Each as `from -type-> to`, or `from -- to` if it has no arrow.
  List<String> edges() {
    return strings(
        DRAWING
            + """
            return cy.edges().map(edge => [
              edge.source().style('label'),
              edge.style('target-arrow-shape') === 'none' ? '--' : `-${edge.style('label')}->`,
              edge.target().style('label')].join(' '))""");
  }

  /// The value of an expression in which `cy` is the drawing.
  Object ask(String expression) {
    return browser.executeScript(DRAWING + "return " + expression);
  }

  /// Clicks the vertex with a caption, or else the middle of such an edge.
  void click(String caption) {
    List<?> point =
        (List<?>)
            browser.executeScript(
                DRAWING
                    + """
                    cy.container().scrollIntoView({ block: 'nearest' });
                    const found = cy.elements().filter(each => each.style('label') === arguments[0])[0];
                    const { x, y } = found.isNode() ? found.renderedPosition() : found.renderedMidpoint();
                    const box = cy.container().getBoundingClientRect();
                    return [box.x + x, box.y + y].map(Math.round)""",
                caption);
    new Actions(browser, Duration.ZERO)
        .moveToLocation(((Number) point.get(0)).intValue(), ((Number) point.get(1)).intValue())
        .click()
        .perform();
  }

  /// The captions in the list of a page's neighbours.
  List<String> neighbours() {
    return texts(".inspector li span");
  }

  /// The browser's complaints since this was last asked, such as those of the security policy.
  List<String> log() {
    return browser.manage().logs().get("browser").getAll().stream().map(Object::toString).toList();
  }

  void assertNoMarkupRan() {
    assertThat(texts("#results img, #results u, #history img, #history u, #link img")).isEmpty();
    assertThat(log()).isEmpty();
  }

  /// Leaves a picture in `target` for a developer to look at, with `-Dkindred.pictures=true`.
  void photograph(String name) throws Exception {
    if (Boolean.getBoolean("kindred.pictures")) {
      Files.write(
          Path.of("target", "console-" + name + ".png"), browser.getScreenshotAs(OutputType.BYTES));
    }
  }

  private List<String> strings(String script, Object... arguments) {
    return ((List<?>) browser.executeScript(script, arguments))
        .stream().map(String.class::cast).toList();
  }
}
