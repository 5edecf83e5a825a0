package dev.kindred.cli;

import dev.kindred.rpc.ClusterRole;
import dev.kindred.rpc.ClusterWriter;
import dev.kindred.server.Server;
import dev.kindred.server.ServerOptions;
import dev.kindred.server.http.PublicUrl;
import dev.kindred.sparql.Inference;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Supplier;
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
  static final Duration WARM_UP = Duration.ofSeconds(6);

  @Parameters(index = "0", paramLabel = "STORE", description = "A store's folder, or an RDF file.")
  private Path store;

  @Option(
      names = "--read-only",
      description = "Refuse writes, as a server of an RDF file always does.")
  private boolean readOnly;

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      converter = Units.Seconds.class,
      description =
          "How long the new server sends itself queries while it is idle; 0 for not at all (6).")
  private Duration warmUp = WARM_UP;

  @Option(
      names = "--publish-to",
      paramLabel = "URL",
      description =
          "Be the one writer of the cluster that has a node there. It needs --token-file.")
  private @Nullable String publishTo;

  @Mixin private ServerFlags flags;

  @Mixin private QueryOptions options;

  @Override
  void run(Terminal terminal) throws IOException {
    ServerOptions server = flags.options(this, options, readOnly || QueryOptions.isRdfFile(store));
    String secret = server.access().token();
    require(
        publishTo == null || secret != null,
        "--publish-to needs --token-file, with the cluster's secret");
    require(
        publishTo == null || !server.access().readOnly(),
        "--publish-to needs a store that takes writes: use kindred publish for any other");
    OpenStore opened = options.open(store, true, terminal);
    reportInference(opened, terminal);
    serve(
        opened,
        server,
        () ->
            publishTo == null || secret == null
                ? null
                : new ClusterWriter(
                    opened.database().store(), publishTo, secret, terminal.err()::println),
        warmUp,
        url ->
            terminal
                .err()
                .println(
                    "Serving "
                        + store
                        + " at "
                        + url
                        + "/sparql, with a console at "
                        + url
                        + "/"
                        + publicNote(server)
                        + (publishTo == null
                            ? ""
                            : ", as the writer of the cluster at " + publishTo)));
  }

  /// Says what a server will not infer, if it infers at all.
  static void reportInference(OpenStore opened, Terminal terminal) {
    Inference level = opened.sparql().options().inference();
    if (level != Inference.NONE) {
      terminal.err().println(AxiomReport.atStart(opened.database(), level));
    }
  }

  /// The end of the line that says where a server listens.
  static String publicNote(ServerOptions options) {
    PublicUrl url = options.proxy().publicUrl();
    return url == null ? "" : ", for a proxy at " + url + "/";
  }

  /// Serves until the process is told to end or the thread is interrupted, then closes the store.
  static void serve(
      OpenStore opened,
      ServerOptions options,
      Supplier<@Nullable ClusterRole> cluster,
      Duration warmUp,
      Consumer<String> onReady) {
    CountDownLatch stop = new CountDownLatch(1);
    Semaphore closed = new Semaphore(0);
    try (opened) {
      // A signal need not wait for a writer's first publish, which the next start makes again.
      ClusterRole role = cluster.get();
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    stop.countDown();
                    closed.acquireUninterruptibly();
                  }));
      try (ClusterWriter _ = role instanceof ClusterWriter writer ? writer : null;
          Server server = new Server(opened.sparql(), options, role)) {
        onReady.accept(server.url());
        if (warmUp.isPositive()) {
          server.rehearse(warmUp);
        }
        stop.await();
      } catch (InterruptedException _) {
        // That is the other way of being told to stop.
      }
    } finally {
      closed.release();
    }
  }
}
