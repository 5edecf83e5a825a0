package dev.kindred.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.input.RdfFormat;
import dev.kindred.sparql.input.RdfReader;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.KindredException;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.file.StoreFile;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.QuadScan;
import dev.kindred.store.load.PartitionWriter;
import dev.kindred.store.log.QuadBytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// After one flipped bit anywhere in a store, each use of it gives the right result or an error
/// that names the file. A longer run takes `-Dkindred.flips=2000`.
class BitFlipTest {
  private static final List<String> QUERIES =
      List.of(
          "SELECT * { :person17 ?p ?o }",
          "SELECT * { ?s ?p :person5 }",
          "SELECT * { ?s :name 'Name 123' }",
          "SELECT * { ?s :rare ?o . ?o :name ?name }",
          "SELECT * { ?s a :Class1 ; :age ?age FILTER(?age > 60) }",
          "SELECT (SUM(?age) AS ?sum) (MAX(YEAR(?born)) AS ?year) { ?s :age ?age OPTIONAL { ?s :born ?born } }",
          "SELECT * { ?a :knows ?b . ?b :knows ?c . ?c :knows ?a }",
          "SELECT (COUNT(*) AS ?n) { ?a :knows ?b . ?b :knows ?c }",
          "SELECT * { :person3 :knows/:knows?/^:rare* ?o }",
          "SELECT ?class (COUNT(*) AS ?n) { ?s a ?class FILTER NOT EXISTS { ?s :born ?born } } GROUP BY ?class",
          "SELECT * { ?s :name ?name FILTER(CONTAINS(?name, '77')) }",
          "SELECT * { ?s :label ?label FILTER(LANG(?label) = 'de') } ORDER BY DESC(?label) LIMIT 5",
          "SELECT * { GRAPH :graph1 { ?s ?p ?o } }",
          "SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s :cites ?o } } GROUP BY ?g",
          "SELECT * { ?s :recent ?o }");

  @TempDir Path folder;

  private interface Use {
    Object of(Database database) throws IOException;
  }

  /// Small blocks leave no read under the checksum of a block that another read has verified.
  @ParameterizedTest
  @ValueSource(ints = {5, StoreFile.BLOCK_SHIFT})
  void aFlippedBitGivesTheRightResultOrNamesItsFile(int blockShift) throws IOException {
    Path store = folder.resolve("store");
    create(store, blockShift);
    List<Use> uses = new ArrayList<>();
    for (String query : QUERIES) {
      uses.add(database -> rows(database, query));
    }
    List<Use> whole = List.of(BitFlipTest::dump, this::backUp, this::partition);
    Map<Use, Object> right = new HashMap<>();
    try (Database database = Database.open(Store.open(store))) {
      for (Use use : Stream.concat(uses.stream(), whole.stream()).toList()) {
        right.put(use, use.of(database));
        assertThat(right.get(use)).isNotEqualTo(List.of());
      }
    }
    // The larger files come up more often.
    List<String> names =
        List.of(
            "manifest",
            "coefficients",
            "1.log",
            "1.statistics",
            "1.terms",
            "1.terms",
            "1.edges",
            "1.edges",
            "1.edges");
    Random random = new Random(blockShift);
    int answered = 0;
    for (int flip = 0; flip < Integer.getInteger("kindred.flips", 200); flip++) {
      Path file = store.resolve(names.get(flip % names.size()));
      byte[] sound = Files.readAllBytes(file);
      byte[] flipped = sound.clone();
      int bit = random.nextInt(sound.length * Byte.SIZE);
      flipped[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
      Files.write(file, flipped);
      Collections.shuffle(uses, random);
      List<Use> tried = new ArrayList<>(uses);
      tried.add(whole.get(random.nextInt(whole.size())));
      try (Store opened = Store.open(store);
          Database database = Database.open(opened)) {
        for (Use use : tried) {
          try {
            assertThat(use.of(database)).as("bit %d of %s", bit, file).isEqualTo(right.get(use));
            answered++;
          } catch (KindredException e) {
            assertThat(e).hasMessageContaining(file.toString());
          }
        }
        assertThatThrownBy(opened::check).hasMessageContaining(file.toString());
      } catch (KindredException e) {
        assertThat(e).hasMessageContaining(file.toString());
      }
      Files.write(file, sound);
    }
    // Damage stops only what reads it, so opening cannot have read everything.
    assertThat(answered).isPositive();
  }

  private static void create(Path store, int blockShift) {
    StringBuilder data = new StringBuilder(Oracle.PREFIXES);
    Random random = new Random(1);
    int people = blockShift < StoreFile.BLOCK_SHIFT ? 1200 : 6000;
    for (int person = 0; person < people; person++) {
      data.append(
          ":person%d a :Class%d ; :name 'Name %1$d' ; :age %d ; :knows :person%d, :person%d, :person%d .\n"
              .formatted(
                  person,
                  person % 3,
                  random.nextInt(90),
                  random.nextInt(people),
                  random.nextInt(people),
                  random.nextInt(40)));
      if (person % 4 == 0) {
        data.append(
            ":person%d :born '%d-01-02'^^xsd:date ; :label 'Label %1$d'@%s . :graph%d { :person%1$d :cites :person%d }\n"
                .formatted(
                    person,
                    1900 + random.nextInt(120),
                    person % 8 == 0 ? "de" : "en",
                    person % 5,
                    random.nextInt(people)));
      }
      if (person % 101 == 0) {
        data.append(":person%d :rare :person%d .\n".formatted(person, random.nextInt(people)));
      }
    }
    try (Database database = Database.open(Store.openOrCreate(store))) {
      try (BulkLoad load =
          database.store().beginLoad(LoadOptions.defaults().withBlockShift(blockShift))) {
        new RdfReader(ReadOptions.defaults(), load::newSink)
            .read(
                new ByteArrayInputStream(data.toString().getBytes(UTF_8)), "data", RdfFormat.TRIG);
        load.commit();
      }
      for (String update :
          List.of(
              "INSERT DATA { :person9 :recent 1 ; :knows :person5 }",
              "DELETE DATA { :person17 :name 'Name 17' }")) {
        new Sparql(database, SparqlOptions.DEFAULTS)
            .update(QueryRequest.of(Oracle.PREFIXES + update), new QueryControl());
      }
      database.save(database.coefficients());
    }
  }

  private static List<String> rows(Database database, String query) {
    SparqlQuery prepared =
        new Sparql(database, SparqlOptions.DEFAULTS).prepare(Oracle.PREFIXES + query);
    return new String(TestStore.run(prepared, ResultFormat.TSV), UTF_8)
        .lines()
        .skip(1)
        .sorted()
        .toList();
  }

  private static Object dump(Database database) {
    QuadBytes quads = new QuadBytes();
    try (Snapshot snapshot = database.snapshot()) {
      QuadScan.all(snapshot.graph()).writeTo(quads);
    }
    return ByteBuffer.wrap(quads.take());
  }

  private Object backUp(Database database) throws IOException {
    Path copy = Files.createTempDirectory(folder, "backup");
    database.backUp(copy);
    try (Database opened = Database.open(Store.open(copy))) {
      return dump(opened);
    }
  }

  private Object partition(Database database) throws IOException {
    Path file = Files.createTempDirectory(folder, "publish").resolve("partition");
    try (Snapshot snapshot = database.snapshot()) {
      PartitionWriter.write(
          snapshot.graph(), Partitioning.of(1, snapshot.graph().dictionary().size()), 0, file, 1);
    }
    return ByteBuffer.wrap(Files.readAllBytes(file));
  }
}
