package dev.kindred.server;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.openqa.selenium.chrome.ChromeDriver;

/// One [Browser] for all the tests of a run, since it takes seconds to start.
final class SharedBrowser implements BeforeAllCallback, AfterEachCallback {
  private record Started(ChromeDriver browser, Path downloads) implements AutoCloseable {
    @Override
    public void close() {
      browser.quit();
    }
  }

  private ExtensionContext.Store store;
  private boolean isUsed;

  @Override
  public void beforeAll(ExtensionContext context) {
    store = context.getRoot().getStore(ExtensionContext.Namespace.GLOBAL);
  }

  /// Leaves the next test no page, no history of queries and no lines in the log.
  @Override
  public void afterEach(ExtensionContext context) {
    if (isUsed) {
      browser().executeScript("try { localStorage.clear() } catch {}");
      browser().get("about:blank");
      browser().manage().logs().get("browser");
      isUsed = false;
    }
  }

  ChromeDriver browser() {
    return started().browser;
  }

  Path downloads() {
    return started().downloads;
  }

  private Started started() {
    Browser.program("chromedriver");
    Started started = store.getOrComputeIfAbsent(Started.class, _ -> start(), Started.class);
    isUsed = true;
    return started;
  }

  private static Started start() {
    try {
      Path downloads = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "downloads");
      return new Started(Browser.start(downloads), downloads);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
