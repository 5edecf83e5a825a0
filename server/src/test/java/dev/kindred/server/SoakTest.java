package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// Sixty-four clients of every sort at once. A longer run takes `-Dkindred.soak=SECONDS`.
class SoakTest {
  private static final int SECONDS = Integer.getInteger("kindred.soak", 4);
  private static final int CLIENTS = 64;
  private static final int ROUNDS = 4;
  private static final int ACCOUNTS = 200;
  private static final String PRODUCT = "?a :holds ?b . ?c :holds ?d . ?e :holds ?f . ?g :holds ?h";

  private final Map<String, LongAdder> outcomes = new ConcurrentHashMap<>();

  private record Use(double heap, double direct, double files) {}

  @Test
  void answersStayRightAndNothingGrows() throws Exception {
    String accounts =
        IntStream.range(0, ACCOUNTS)
            .mapToObj(number -> ":a%d :number %d ; :holds 100 .".formatted(number, number))
            .collect(Collectors.joining("\n"));
    try (TestStore store = TestStore.of(accounts);
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      Client client = new Client(server);
      List<Use> uses = new ArrayList<>();
      for (int round = 0; round < ROUNDS; round++) {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(SECONDS) / ROUNDS;
        long seed = (long) round * CLIENTS;
        try (ExecutorService threads = Executors.newFixedThreadPool(CLIENTS)) {
          for (Future<?> done :
              IntStream.range(0, CLIENTS)
                  .mapToObj(
                      number ->
                          threads.submit(
                              () -> {
                                for (Random random = new Random(seed + number);
                                    System.nanoTime() < end; ) {
                                  outcomes
                                      .computeIfAbsent(
                                          act(client, number, random), _ -> new LongAdder())
                                      .increment();
                                }
                                return null;
                              }))
                  .toList()) {
            done.get();
          }
        }
        uses.add(use(client));
      }
      System.out.println("Soak: " + new TreeMap<>(outcomes) + " " + uses);
      assertThat(client.get("/metrics").body()).doesNotContain("status=\"500\"");
      assertThat(uses.getLast().heap()).isLessThan(uses.get(1).heap() + (32 << 20));
      assertThat(uses.getLast().direct()).isLessThan(uses.get(1).direct() + (32 << 20));
      assertThat(uses.getLast().files()).isLessThan(uses.get(1).files() + CLIENTS);
    }
  }

  private static String act(Client client, int number, Random random)
      throws IOException, InterruptedException {
    int account = random.nextInt(ACCOUNTS);
    switch (number % 16) {
      case 0 -> {
        String greedy =
            random.nextBoolean()
                ? "SELECT (COUNT(DISTINCT CONCAT(STR(?a), STR(?c), STR(?e), STR(?g))) AS ?n) { "
                    + PRODUCT
                    + " }"
                : "ASK { " + PRODUCT + " FILTER(RAND() > ?b + ?d + ?f + ?h + 1e9) }";
        assertThat(client.get("/sparql?timeout=0.5&query=" + Client.encode(greedy)).statusCode())
            .isEqualTo(503);
        return "runaway";
      }
      case 1, 2 -> {
        try (Socket socket = client.connect()) {
          String request =
              "GET /sparql?query="
                  + Client.encode("SELECT * { " + PRODUCT + " }")
                  + " HTTP/1.1\r\nHost: localhost\r\n\r\n";
          socket
              .getOutputStream()
              .write(
                  request
                      .substring(0, random.nextInt(4) == 0 ? 40 : request.length())
                      .getBytes(UTF_8));
          for (int reads = number % 16 == 1 ? 1 : 20; reads > 0; reads--) {
            Thread.sleep(random.nextInt(60));
            socket.getInputStream().readNBytes(Math.min(1000, socket.getInputStream().available()));
          }
        }
        return number % 16 == 1 ? "dropped" : "slow reader";
      }
      case 3, 4 -> {
        String transfer =
            "DELETE { ?x :holds ?old } INSERT { ?x :holds ?new } WHERE { VALUES (?x ?change) { (:a%d 1) (:a%d -1) } ?x :holds ?old BIND(?old + ?change AS ?new) }"
                .formatted(account, (account + 1) % ACCOUNTS);
        assertThat(
                client
                    .send(
                        "POST",
                        "/update",
                        Oracle.PREFIXES + transfer,
                        "Content-Type",
                        "application/sparql-update")
                    .statusCode())
            .isEqualTo(204);
        return "update";
      }
      case 5, 6, 7 ->
          assertThat(csv(client, "SELECT (SUM(?b) AS ?n) { ?a :holds ?b }"))
              .isEqualTo("n\r\n" + 100 * ACCOUNTS + "\r\n");
      case 8 ->
          assertThat(
                  client
                      .send(
                          "POST",
                          CypherRoute.PATH,
                          "{\"statement\": \"MATCH (a) RETURN sum(a.holds)\"}")
                      .body())
              .contains("[[" + 100 * ACCOUNTS + "]]");
      default ->
          assertThat(
                  csv(
                      client,
                      "SELECT ?a { ?a :number "
                          + account
                          + " ; :holds [] } # "
                          + random.nextInt(20)))
              .isEqualTo("a\r\nurn:x:a" + account + "\r\n");
    }
    return "short";
  }

  private static String csv(Client client, String query) throws IOException, InterruptedException {
    return client.get("/sparql?format=csv&query=" + Client.encode(query)).body();
  }

  private static Use use(Client client) throws Exception {
    Client.await(() -> client.get("/queries").body().startsWith("[]"));
    System.gc();
    double heap = (double) (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
    List<String> metrics = client.get("/metrics").body().lines().toList();
    ToDoubleFunction<String> gauge =
        name ->
            metrics.stream()
                .filter(line -> line.startsWith(name + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                .findFirst()
                .orElseThrow();
    return new Use(
        heap,
        gauge.applyAsDouble("kindred_buffers_bytes"),
        gauge.applyAsDouble("process_files_open_files"));
  }
}
