package dev.kindred.server;

import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/// Headless Chromium, which can reach nothing but loopback.
final class Browser {
  private Browser() {}

  /// Naming the driver keeps Selenium from looking for one on the web.
  static ChromeDriver start(Path downloads) {
    return new ChromeDriver(
        new ChromeDriverService.Builder().usingDriverExecutable(program("chromedriver")).build(),
        new ChromeOptions()
            .setExperimentalOption(
                "prefs", Map.of("download.default_directory", downloads.toString()))
            .addArguments(
                "--headless",
                "--no-sandbox",
                "--window-size=1200,800",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-features=MediaRouter",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
  }

  /// An installed program. Without it the test is skipped, unless all tests are required.
  static File program(String name) {
    Optional<File> found =
        Stream.concat(
                Stream.of(System.getenv("PATH").split(File.pathSeparator, -1)),
                Stream.of("/usr/sbin"))
            .map(folder -> new File(folder, name))
            .filter(File::canExecute)
            .findFirst();
    Assumptions.assumeTrue(
        found.isPresent() || Boolean.getBoolean("kindred.shared.required"), name + " is absent");
    return found.orElseThrow(() -> new AssertionError(name + " is absent"));
  }

  static void run(ChromeDriver browser, String query) {
    browser.executeScript(
        "const editor = document.querySelector('.CodeMirror').CodeMirror; editor.setValue(arguments[0]); editor.focus()",
        query);
    browser.switchTo().activeElement().sendKeys(Keys.chord(Keys.CONTROL, Keys.ENTER));
  }

  static String text(ChromeDriver browser, String selector) {
    return (String)
        browser.executeScript(
            "return document.querySelector(arguments[0])?.textContent ?? ''", selector);
  }
}
