package dev.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.Database;
import dev.kindred.learned.Census;
import dev.kindred.learned.Layout;
import dev.kindred.learned.Model;
import dev.kindred.learned.Network;
import dev.kindred.server.Server;
import dev.kindred.server.ServerOptions;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// The commands, from their arguments to their output and exit status.
class CommandsTest {
  private static final String COUNT = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }";

  @TempDir Path folder;

  record Outcome(int status, String out, String err) {}

  @Test
  void loadsAddsAndQueries() throws IOException {
    assertThat(run("", "load", path("db"), file("a.ttl", "<urn:a> a <urn:T> ; <urn:p> 1 .")).err())
        .contains("2 were new");
    assertThat(run("<urn:b> <urn:p> \"x\" .", "load", path("db"), "-").status()).isZero();
    assertThat(run("", "query", path("db"), COUNT, "--format", "csv"))
        .isEqualTo(new Outcome(0, "n\r\n3\r\n", ""));
    assertThat(run("", "query", path("a.ttl"), "--file", file("q.rq", "\uFEFF" + COUNT)).out())
        .isEqualTo("n\n-\n2\n(1 row)\n");
    assertThat(run("", "stats", path("db")).out()).contains("3  triples", "<urn:T>");
    assertThat(run("", "explain", path("db"), "ASK { ?s a <urn:T> ; <urn:p> 'x' }", "--json").out())
        .contains("\"provedEmpty\": true");
  }

  @Test
  void aMistakeGetsItsPlaceAndNoStackTraceAndChangesNothing() throws IOException {
    String bad = file("bad.nt", "<urn:b> <urn:p> <urn:o> .\n<urn:b> <urn:p> oops .\n");
    assertFailure(run("", "load", path("db"), bad), 1, "bad.nt, line 2, column 17");
    assertThat(folder.resolve("db")).doesNotExist();
    run("", "load", path("db"), file("a.nt", "<urn:a> <urn:p> <urn:o> ."));
    assertFailure(run("", "load", path("db"), bad), 1, "line 2");
    assertThat(run("", "query", path("db"), COUNT, "--format", "csv").out())
        .isEqualTo("n\r\n1\r\n");
    assertFailure(run("", "query", path("db"), "SELECT * {"), 1, "line 1, column 10");
    assertFailure(run("", "query", path("absent"), COUNT), 1, "no store");
    assertFailure(run("", "query", path("db"), "--file", path("absent.rq")), 1, "no such file");
    assertFailure(run("", "query", path("db")), 2, "--file");
    assertFailure(run("", "load", path("db")), 2, "FILE");
    assertFailure(run(""), 2, "Usage");
    Files.write(folder.resolve("db/1.edges"), new byte[100]);
    assertFailure(run("", "query", path("db"), COUNT), 1, "1.edges is damaged");
  }

  @Test
  void aModelIsUsedBackedUpOutdatedAndIgnoredOnceDamaged() throws IOException {
    String db = path("db");
    String chain = "SELECT * { ?a <urn:p> ?b . ?b <urn:p> ?c }";
    run("", "load", db, file("a.ttl", "<urn:a> <urn:p> <urn:b> . <urn:b> <urn:p> <urn:c> ."));
    Outcome plain = run("", "query", db, chain, "--optimizer", "learned");
    assertThat(plain.err()).contains("no learned model");
    try (Database database = Database.open(Store.open(Path.of(db)));
        Snapshot snapshot = database.snapshot()) {
      float[] weights = new Layout().randomWeights(0, new Random(1));
      database.saveModel(
          new Model(
              new Network(Network.Variant.WHOLE, new long[0], weights),
              List.of(),
              Census.of(snapshot.graph())));
    }
    run("", "backup", db, path("copy"));
    assertThat(run("", "explain", path("copy"), chain, "--optimizer=learned").out())
        .contains("optimizer    learned");
    assertThat(run("", "stats", db).out()).contains("changed by 0%").doesNotContain("again");
    run("", "update", db, "INSERT DATA { <urn:x> <urn:q> <urn:y> }");
    assertThat(run("", "stats", db).out()).contains("run `kindred train` again");

    Files.write(folder.resolve("db/model"), new byte[100]);
    assertThat(run("", "query", db, chain, "--optimizer", "learned")).isEqualTo(plain);
    assertThat(run("", "backup", db, path("later")).status()).isZero();
    assertThat(folder.resolve("later/model")).doesNotExist();

    assertFailure(run("", "train", db), 1, "kindred-trainer-");
    assertFailure(run("", "train", db, "--minutes", "-1"), 2, "--minutes");
    assertFailure(run("", "query", db, chain, "--optimizer", "best"), 2, "not 'best'");
    assertFailure(run("", "query", db, chain, "--optimizer"), 2, "--optimizer");
  }

  @Test
  void benchTakesItsOptimizerFlagWithAndWithoutAName() {
    // Only the study of the optimizer refuses --json.
    for (String flags :
        List.of("--optimizer lubm", "lubm --optimizer", "--optimizer --optimizer auto lubm")) {
      assertFailure(run("", ("bench " + flags + " --json").split(" ", -1)), 2, "without a name");
    }
    assertFailure(
        run(
            "",
            "bench",
            "--optimizer",
            "learned",
            "--random",
            "1",
            "--json",
            "--store",
            path("absent")),
        1,
        "no store");
  }

  @Test
  void aTemplateSkipsAMisplacedTermAndRefusesAMalformedOne() {
    String db = path("db");
    run(
        "",
        "update",
        db,
        "INSERT { <urn:a> <urn:p> ?v . ?v <urn:p> 1 } WHERE { BIND('hi' AS ?v) }");
    String tagging =
        "DELETE { ?s ?p ?o } INSERT { ?s ?p ?v } WHERE { ?s ?p ?o BIND(STRLANG(?o, 'en_US') AS ?v) }";
    assertFailure(run("", "update", db, tagging), 1, "'en_US' is not a well-formed language tag");
    String typing =
        tagging.replace(
            "STRLANG(?o, 'en_US')",
            "STRDT(?o, <http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>)");
    assertFailure(run("", "update", db, typing), 1, "needs a language tag");
    assertThat(run("", "dump", db).out()).isEqualTo("<urn:a> <urn:p> \"hi\" .\n");
  }

  @Test
  void updatesBacksUpAndDumps() throws IOException {
    assertThat(
            run(
                    "",
                    "update",
                    path("db"),
                    "INSERT DATA { <urn:a> <urn:p> 1 GRAPH <urn:g> { <urn:a> <urn:p> 2 } }")
                .status())
        .isZero();
    assertThat(run("", "backup", path("db"), path("copy")).status()).isZero();
    assertFailure(run("", "backup", path("db"), path("copy")), 1, "not empty");
    assertFailure(run("", "dump", path("copy"), "--format", "nt"), 1, "named graphs");
    assertThat(run("", "dump", path("copy"), "--output", path("all.trig.gz")).status()).isZero();
    assertThat(run("", "load", path("again"), path("all.trig.gz")).status()).isZero();
    assertThat(run("", "dump", path("again")).out().lines())
        .hasSize(2)
        .containsExactlyInAnyOrderElementsOf(run("", "dump", path("db")).out().lines().toList());
    assertFailure(run("", "update", file("a.ttl", ""), "CLEAR ALL"), 1, "only a store");
  }

  @Test
  void generatesImportsAndAsksInCypher() throws IOException {
    assertThat(run("", "generate", "social", "--output", path("social net")).status()).isZero();
    assertThat(run("", "import", path("db"), "@" + path("social net/import-args")).err())
        .contains("Imported 222,566 nodes");
    assertThat(
            run(
                    "",
                    "update",
                    path("db"),
                    "--lang",
                    "cypher",
                    "MATCH (p:Person {id: $id}) SET p.name = 'A, \"B\"'",
                    "--parameters",
                    "{\"id\": 7}")
                .out())
        .isEqualTo("propertiesSet: 1\n");
    assertThat(
            run(
                    "",
                    "query",
                    path("db"),
                    "--file",
                    file(
                        "q.cypher",
                        "MATCH (p:Person) WHERE p.name > '' RETURN p.name, [p.id] AS ids"),
                    "--format",
                    "csv")
                .out())
        .isEqualTo("p.name,ids\r\n\"A, \"\"B\"\"\",[7]\r\n");
    assertThat(
            run(
                    "",
                    "explain",
                    path("db"),
                    "--lang",
                    "cypher",
                    "MATCH (:Forum)-->()-[:IS_PART_OF]->(x) RETURN x")
                .out())
        .contains("proved to have no rows");
    assertFailure(
        run("", "import", path("other"), "--nodes=" + file("bad.csv", ":ID,n:int\n1,x")),
        1,
        "bad.csv, line 2");
    assertThat(folder.resolve("other")).doesNotExist();
  }

  @Test
  void aBenchmarkTimesAPeerOnlyWhereItsAnswerIsTheSame() throws IOException {
    assertThat(
            run(
                    "",
                    "bench",
                    "watdiv",
                    "--scale",
                    "1",
                    "--seconds",
                    "0.01",
                    "--report",
                    path("r.html"))
                .out())
        .contains("C3", "geometric mean", "loaded a second", "first", "new texts");
    assertThat(Files.readString(folder.resolve("r.html")))
        .contains("<svg", "<td>F5", "<th>first", "<circle");
    Files.createDirectory(folder.resolve("w"));
    file("w/same.rq", "CONSTRUCT WHERE { ?s <urn:p> ?o }");
    file("w/other.rq", "SELECT ?o { ?s <urn:q> ?o }");
    try (OpenStore data =
            new QueryOptions()
                .open(Path.of(file("peer.ttl", "[] <urn:p> 01 ; <urn:q> 3 .")), false, null);
        Server peer = new Server(data.sparql(), ServerOptions.onPort(0))) {
      Outcome outcome =
          run(
              "",
              "bench",
              path("w"),
              "--repeat",
              "--store",
              file("ours.ttl", "[] <urn:p> 1 ; <urn:q> 2 ."),
              "--seconds",
              "0.01",
              "--endpoint",
              "peer=" + peer.url() + "/sparql");
      assertThat(outcome.out())
          .containsPattern("other .* other values\n")
          .containsPattern("same +1( +[\\d,]+\\.\\d{3}){6} .*x\n")
          .contains("repeated texts");
      assertThat(outcome.status()).isEqualTo(1);
    }
  }

  @Test
  void eachCommandHasAnExampleAndIsCompleted() {
    String completion = run("", "completion").out();
    for (String command :
        run("", "--help")
            .out()
            .lines()
            .dropWhile(line -> !line.startsWith("Commands"))
            .filter(line -> line.matches("  \\w.*"))
            .map(line -> line.strip().split(" ", -1)[0])
            .toList()) {
      assertThat(run("", command, "--help").out())
          .containsPattern("Examples?: .*kindred " + command);
      assertThat(completion).contains("_picocli_kindred_" + command);
    }
    assertThat(run("", "rehearse").status()).isZero();
    String trial = folder.resolve("trial").toString();
    assertThat(run("", "rehearse", "--generate", trial).status()).isZero();
    assertThat(run("", "rehearse", "--serve", trial, "--seconds", "3").status()).isZero();
    // Only the launcher can make the caches.
    assertThat(run("", "prepare").status()).isOne();
  }

  @Test
  void generatesProfilesAndMeasures() throws IOException {
    assertThat(run("", "generate", "lubm", "--output", path("lubm.nt.gz")).status()).isZero();
    assertThat(run("", "load", path("db"), path("lubm.nt.gz")).err()).doesNotContain("Warning");
    assertThat(run("", "profile", path("db"), "--seconds", "2").out())
        .contains("expand", "held-out");
    assertThat(
            run(
                    "",
                    "bench",
                    "--optimizer",
                    "--store",
                    path("db"),
                    "--random",
                    "2",
                    "--seconds",
                    "0.1")
                .out())
        .contains("random-1", "q-error");
    Path coefficients = folder.resolve("db/coefficients");
    Files.writeString(coefficients, Files.readString(coefficients).replace("SCAN", "SCAM"));
    assertFailure(run("", "query", path("db"), COUNT), 1, "coefficients is damaged");
  }

  @Test
  void theLubmBenchmarkInfersWhereTheStoreHasTheOntology() throws IOException {
    Files.writeString(
        folder.resolve("one.nt"),
        "<urn:ada> <http://swat.cse.lehigh.edu/onto/univ-bench.owl#headOf> <http://www.Department0.University0.edu> .\n");
    assertThat(run("", "load", path("db"), path("one.nt")).status()).isZero();
    String[] bench = {"bench", "lubm", "--store", path("db"), "--seconds", "0.001"};
    Outcome without = run("", bench);
    assertThat(without.out()).contains("L7", "Q14").doesNotContain("I05");
    assertThat(without.err()).contains("kindred generate lubm-ontology");
    assertThat(run("", "generate", "lubm-ontology", "--output", path("axioms.nt")).status())
        .isZero();
    assertThat(run("", "load", path("db"), path("axioms.nt")).status()).isZero();
    assertThat(run("", bench).out()).containsPattern("I05 +1 ").containsPattern("I06 +0 ");
  }

  @Test
  void aByteOrderMarkIsNoPartOfTheText() throws IOException {
    assertThat(run("", "update", path("db"), "\uFEFFINSERT DATA { <urn:a> <urn:p> 1 }").status())
        .isZero();
    assertThat(
            run("\uFEFFINSERT DATA { <urn:a> <urn:p> 2 }", "update", path("db"), "--file", "-")
                .status())
        .isZero();
    assertThat(run("", "query", path("db"), "\uFEFF" + COUNT, "--format", "csv").out())
        .isEqualTo("n\r\n2\r\n");
    assertThat(run("", "query", path("db"), "\uFEFFRETURN 7 AS n", "--lang", "cypher").out())
        .contains("7");
  }

  @Test
  void flagsForAProxyThatCannotWorkAreRefused() throws IOException {
    assertFailure(
        run("", "serve", path("absent.ttl"), "--public-url", "example.org/kg"),
        2,
        "https://example.org/kg");
    assertFailure(
        run(
            "",
            "serve",
            path("absent.ttl"),
            "--allow-proxy-writes",
            "--token-file",
            file("token", "secret")),
        2,
        "Give either");
    assertFailure(
        run("", "serve", path("absent.ttl"), "--allow-proxy-writes", "--host", "0.0.0.0"),
        2,
        "needs a loopback --host");
  }

  @Test
  void aClustersWriterNeedsTheSecretAStoreAndAUrl() throws IOException {
    String token = file("token", "secret");
    String node = "http://127.0.0.1:7878";
    assertFailure(run("", "serve", path("db"), "--publish-to", node), 2, "needs --token-file");
    assertFailure(
        run("", "serve", path("db"), "--publish-to", node, "--token-file", token, "--read-only"),
        2,
        "a store that takes writes");
    assertFailure(
        run("", "serve", path("db"), "--publish-to", "127.0.0.1:7878", "--token-file", token),
        1,
        "is not the URL of a node");
  }

  private static void assertFailure(Outcome outcome, int status, String cause) {
    assertThat(outcome.err()).contains(cause).doesNotContain("\tat ");
    assertThat(outcome.status()).isEqualTo(status);
    assertThat(outcome.out()).isEmpty();
  }

  static Outcome run(String input, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            new Terminal(
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                out,
                new PrintStream(err, true, UTF_8),
                false),
            arguments);
    return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }

  private String file(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content).toString();
  }
}
