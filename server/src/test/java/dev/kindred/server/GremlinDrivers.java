package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.net.URI;
import java.util.function.UnaryOperator;
import org.apache.tinkerpop.gremlin.driver.Cluster;
import org.apache.tinkerpop.gremlin.driver.exception.ResponseException;
import org.apache.tinkerpop.gremlin.driver.remote.DriverRemoteConnection;
import org.apache.tinkerpop.gremlin.process.traversal.AnonymousTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/// TinkerPop's Java driver with one connection, pointed at a server that a test has started.
record GremlinDrivers(Cluster cluster, GraphTraversalSource g) implements AutoCloseable {
  static GremlinDrivers open(Server server) {
    return open(server, settings -> settings);
  }

  static GremlinDrivers open(Server server, UnaryOperator<Cluster.Builder> change) {
    Cluster cluster =
        change
            .apply(
                Cluster.build("127.0.0.1")
                    .port(URI.create(server.url()).getPort())
                    .nioPoolSize(1)
                    .minConnectionPoolSize(1)
                    .maxConnectionPoolSize(1)
                    .maxInProcessPerConnection(64)
                    .maxSimultaneousUsagePerConnection(64))
            .create();
    return new GremlinDrivers(
        cluster, AnonymousTraversalSource.traversal().with(DriverRemoteConnection.using(cluster)));
  }

  static void assertFails(ThrowingCallable call, int code, String words) {
    Throwable thrown = catchThrowable(call);
    assertThat(thrown)
        .rootCause()
        .isInstanceOf(ResponseException.class)
        .hasMessageContaining(words);
    while (thrown.getCause() != null) {
      thrown = thrown.getCause();
    }
    assertThat(((ResponseException) thrown).getResponseStatusCode().getValue()).isEqualTo(code);
  }

  /// Does not wait, since the driver's threads linger for two seconds.
  @Override
  public void close() {
    var _ = cluster.closeAsync();
  }
}
