package dev.kindred.cli;

import dev.kindred.server.Server;
import dev.kindred.server.ServerOptions;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "serve",
    description = "Serve a store or an RDF file over HTTP, making the store if it does not exist.",
    footer = "%nExample: kindred serve db --port 7878")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ServeCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "STORE", description = "A store's folder, or an RDF file.")
  private Path store;

  @Option(names = "--port", paramLabel = "N", description = "The port; 0 for any free one (7878).")
  private int port = ServerOptions.DEFAULT_PORT;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on (127.0.0.1).")
  private String host = "127.0.0.1";

  @Option(
      names = "--max-query-size",
      paramLabel = "SIZE",
      converter = Units.Size.class,
      description = "The longest query or update (16m).")
  private long maxQueryBytes = ServerOptions.DEFAULT_MAX_QUERY_BYTES;

  @Option(
      names = "--max-waiting",
      paramLabel = "N",
      description = "The most queries that may wait for a thread (1024).")
  private int maxWaiting = ServerOptions.DEFAULT_MAX_WAITING;

  @Option(
      names = "--read-only",
      description = "Refuse writes, as a server of an RDF file always does.")
  private boolean readOnly;

  @Option(
      names = "--token-file",
      paramLabel = "F",
      description = "A file with the bearer token that writes need.")
  private @Nullable Path tokenFile;

  @Mixin private QueryOptions options;

  @Override
  void run(Terminal terminal) throws IOException {
    checkPort(this, port);
    require(maxWaiting >= 0, "--max-waiting cannot be negative");
    Duration timeout = options.timeout(ServerOptions.onPort(port).timeout());
    ServerOptions server =
        new ServerOptions(
            host,
            port,
            timeout,
            options.memory(),
            Math.min(1 << 30, maxQueryBytes),
            maxWaiting,
            readOnly || QueryOptions.isRdfFile(store),
            token());
    serve(
        options.open(store, true, terminal),
        server,
        url -> terminal.err().println("Serving " + store + " at " + url + "/sparql"));
  }

  private @Nullable String token() throws IOException {
    String token =
        tokenFile == null
            ? null
            : TextSource.decode(Files.readAllBytes(tokenFile), tokenFile).strip();
    if (token != null && !token.matches("[!-~]+")) {
      throw new KindredException(
          tokenFile + " must hold one token, of ASCII characters without spaces");
    }
    return token;
  }

  static void checkPort(Subcommand command, int port) {
    command.require(port >= 0 && port <= 0xFFFF, "--port takes a number from 0 to 65535");
  }

  /// Serves until the process is told to end or the thread is interrupted, then closes the store.
  static void serve(OpenStore opened, ServerOptions options, Consumer<String> onReady) {
    CountDownLatch stop = new CountDownLatch(1);
    Semaphore closed = new Semaphore(0);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  stop.countDown();
                  closed.acquireUninterruptibly();
                }));
    try (opened;
        Server server = new Server(opened.sparql(), options)) {
      onReady.accept(server.url());
      try {
        stop.await();
      } catch (InterruptedException _) {
        // That is the other way of being told to stop.
      }
    } finally {
      closed.release();
    }
  }
}
