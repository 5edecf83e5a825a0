package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.Database;
import dev.kindred.rpc.Report;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Snapshots;
import dev.kindred.store.Store;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/// What the metrics and the console show of a cluster whose reports are made up.
class ConsoleClusterTest {
  @RegisterExtension static final SharedBrowser SHARED = new SharedBrowser();

  private static final long GENERATION = 1_797_725_118_377L;
  private static final String TROUBLE = "This node cannot know that it has the latest writes <u>";
  private static final String WRITER = "http://writer.example:7878";
  private static final Report WELL =
      new Report(
          GENERATION,
          1234,
          256,
          1,
          List.of(),
          0,
          List.of(member("ada", true, 900), member("bo", true, 900), member("cy", true, 898)),
          3,
          900,
          WRITER,
          null,
          List.of(),
          true);
  private static final Report ILL =
      new Report(
          GENERATION,
          1234,
          256,
          1,
          List.of(7, 19),
          85,
          List.of(member("ada", true, 900), member("cy", false, 860)),
          3,
          900,
          WRITER,
          TROUBLE,
          List.of("bo"),
          false);

  private final TestStore store = TestStore.of(":a :p 1 .");
  private final AtomicInteger refused = new AtomicInteger();
  private volatile Report report = WELL;

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void metricsFollowTheMembersWhileQueriesAreRefused() throws Exception {
    try (Server server = serve(ServerOptions.Access.READ_ONLY)) {
      Client client = new Client(server);
      assertThat(clusterMetrics(client))
          .contains(
              "trouble 0.0",
              "writer 1.0",
              "term 3.0",
              "version 900.0",
              "generation 1.797725118377E12",
              "partitions 256.0",
              "backups 1.0",
              "members{state=\"answering\"} 3.0",
              "member_up{member=\"bo\"} 1.0",
              "member_version{member=\"cy\"} 898.0",
              "member_lag{member=\"bo\"} 0.0",
              "member_lag{member=\"cy\"} 2.0",
              "member_partitions{member=\"ada\"} 171.0",
              "member_bytes{member=\"ada\"} 5242880.0");

      report = ILL;
      assertThat(clusterMetrics(client))
          .contains(
              "trouble 1.0",
              "writer 0.0",
              "partitions_missing 2.0",
              "copies_moving 85.0",
              "members{state=\"answering\"} 1.0",
              "members{state=\"silent\"} 1.0",
              "members{state=\"absent\"} 1.0",
              "member_up{member=\"cy\"} 0.0",
              "member_lag{member=\"cy\"} 40.0")
          .filteredOn(line -> line.contains("\"bo\""))
          .containsExactly("member_up{member=\"bo\"} 0.0");
      assertThat(client.get("/metrics").body()).contains("kindred_store_triples 1234.0");
      assertThat(client.get("/members").body())
          .contains("\"lag\":40")
          .doesNotContain("member.example", "47500");
      assertThat(refused).as("snapshots, which may wait").hasValue(0);
      assertThat(client.get("/schema").statusCode()).isEqualTo(503);
    }
  }

  @Test
  void theViewOpensOnTroubleAndRefreshesItself() throws Exception {
    ConsolePage page = new ConsolePage(SHARED.browser());
    report = ILL;
    try (Server server =
        serve(new ServerOptions.Access(true, "secret", true, List.of(), List.of()))) {
      assertThat(new Client(server).get("/members").statusCode()).isEqualTo(401);
      page.open(server.url());
      assertThat(isShown(page, "[data-view=cluster]")).isFalse();
      page.browser().findElement(By.id("token")).sendKeys("secret", Keys.TAB);
      page.await("#cluster", "1 of 3");
      page.await("#summary", TROUBLE);
      assertThat(isShown(page, "#cluster table")).isTrue();
      assertThat(isShown(page, "[data-view=cluster].fault")).isTrue();
      assertThat(page.texts("#cluster .fault"))
          .containsExactly(TROUBLE, "No member that answers has 2 partitions: 7, 19.");
      assertThat(page.texts("#cluster .warning"))
          .containsExactly(
              "Absent: bo.",
              "Not answering: cy.",
              "The writer does not answer, so writes are refused.");
      assertThat(page.texts("#cluster .odd")).containsExactly("absent", "silent", "40 commits");
      assertThat(page.texts("#cluster tbody tr:first-child td"))
          .containsExactly("ada", "answers", "" + GENERATION, "900", "0 commits", "171", "5 MiB");
      page.photograph("cluster-trouble");

      report = WELL;
      page.await("#cluster", "3 of 3");
      page.await("#summary", "1 triples");
      assertThat(page.texts(".fault, .warning, #cluster .odd")).containsExactly("2 commits");
      assertThat(page.log()).allMatch(line -> line.contains("401") || line.contains("503"));
      page.photograph("cluster");
    }
    page.await("#cluster .fault", "out of date");
  }

  @Test
  void oneMachineShowsNoCluster() throws Exception {
    ConsolePage page = new ConsolePage(SHARED.browser());
    try (Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      Client client = new Client(server);
      page.open(server.url());
      Client.await(
          () -> client.get("/metrics").body().contains("route=\"/members\",status=\"204\""));
      assertThat(clusterMetrics(client)).isEmpty();
      assertThat(isShown(page, "[data-view=cluster]")).isFalse();
      assertThat(page.log()).isEmpty();
    }
  }

  private static boolean isShown(ConsolePage page, String selector) {
    return page.browser().findElement(By.cssSelector(selector)).isDisplayed();
  }

  private static List<String> clusterMetrics(Client client) throws Exception {
    return client
        .get("/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith("kindred_cluster_"))
        .map(line -> line.substring("kindred_cluster_".length()))
        .toList();
  }

  private static Report.Member member(String name, boolean answers, long version) {
    return new Report.Member(
        name,
        answers,
        GENERATION,
        171,
        5 << 20,
        version,
        900 - version,
        "http://member.example:7878",
        "member.example",
        47500);
  }

  private Server serve(ServerOptions.Access access) {
    return new Server(
        new Sparql(Database.open(new Refusing(store.database().store())), SparqlOptions.DEFAULTS),
        ServerOptions.onPort(0).with(access),
        () -> report);
  }

  /// Refuses queries while the report has trouble, as a node does.
  private final class Refusing implements Snapshots {
    private final Store whole;

    Refusing(Store whole) {
      this.whole = whole;
    }

    @Override
    public Snapshot snapshot() {
      String trouble = report.trouble();
      if (trouble != null) {
        refused.incrementAndGet();
        throw new UnavailableException(trouble);
      }
      return whole.snapshot();
    }

    @Override
    public long version() {
      return whole.version();
    }

    @Override
    public Path directory() {
      return whole.directory();
    }

    @Override
    public long bytes() {
      return whole.bytes();
    }

    @Override
    public Store writable() {
      return whole;
    }

    @Override
    public void close() {}
  }
}
