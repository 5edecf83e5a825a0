package dev.kindred.datasets.kernels;

import dev.kindred.datasets.LubmGenerator;
import dev.kindred.engine.Database;
import dev.kindred.engine.EngineOptions;
import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.sparql.input.RdfFormat;
import dev.kindred.sparql.input.RdfReader;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Dictionary;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/// The loops that queries and loads spend their time in, each on one thread.
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseParallelGC")
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class Kernels {
  private static final int TERMS = 100_000;

  private Database database;
  private Sparql sparql;
  private byte[] lines;
  private long[] ids;

  @Setup
  public void open() {
    database = Database.open(Stores.open("lubm").store(), EngineOptions.defaults().withThreads(1));
    sparql = new Sparql(database, SparqlOptions.DEFAULTS);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    prepare("CONSTRUCT WHERE { ?s :takesCourse ?o } LIMIT " + TERMS)
        .run(ResultFormat.NTRIPLES, new QueryControl(), text);
    lines = text.toByteArray();
    try (Snapshot snapshot = database.store().snapshot()) {
      ids = new SplittableRandom(1).longs(TERMS, 0, snapshot.graph().dictionary().size()).toArray();
    }
  }

  @TearDown
  public void close() {
    database.close();
  }

  /// Lists the 2.9 million edges of one predicate.
  @Benchmark
  public void expand(Blackhole sink) {
    database.run(
        prepare("SELECT * { ?s :takesCourse ?o }").statement(), new QueryControl(), sink::consume);
  }

  /// Intersects two lists for each of 0.4 million rows.
  @Benchmark
  public void intersect(Blackhole sink) {
    database.run(
        prepare("SELECT * { ?s :advisor ?t ; :takesCourse ?c . ?t :teacherOf ?c }").statement(),
        new QueryControl(),
        sink::consume);
  }

  @Benchmark
  public void decodeScatteredTerms(Blackhole sink) {
    try (Snapshot snapshot = database.store().snapshot()) {
      Dictionary.Decoder decoder = snapshot.graph().dictionary().decoder();
      for (long id : ids) {
        sink.consume(decoder.decode(id).length());
      }
    }
  }

  @Benchmark
  public void writeJsonRows() {
    prepare("SELECT * { ?s :name ?o } LIMIT " + TERMS)
        .run(ResultFormat.JSON, new QueryControl(), OutputStream.nullOutputStream());
  }

  @Benchmark
  public void parseLines(Blackhole sink) {
    new RdfReader(ReadOptions.defaults(), () -> (subject, _, _, _) -> sink.consume(subject))
        .read(new ByteArrayInputStream(lines), "lines", RdfFormat.NTRIPLES);
  }

  private SparqlQuery prepare(String query) {
    return sparql.prepare("PREFIX : <" + LubmGenerator.ONTOLOGY + "> " + query);
  }
}
