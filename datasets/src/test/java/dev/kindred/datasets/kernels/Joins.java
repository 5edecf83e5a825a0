package dev.kindred.datasets.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.datasets.LubmGenerator;
import dev.kindred.datasets.bench.Workload;
import dev.kindred.engine.Database;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import dev.kindred.typestats.NeighbourList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/// Four counted joins on the engine, beside loops over `int[]` adjacency that are written for just
/// that join and run on one thread.
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseParallelGC")
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class Joins {
  private static final String WATDIV = "http://db.uwaterloo.ca/~galuc/wsdbm/";
  private static final String NATIONALITY = "http://schema.org/nationality";

  @Param({"L1", "L7", "triangle", "two-columns"})
  public String join;

  private Database database;
  private Graph graph;
  private SparqlQuery query;
  private LongSupplier loop;

  /// The neighbours of vertex `v` are `targets[starts[v]..starts[v + 1])`, ascending.
  private record Lists(int[] starts, int[] targets) {
    boolean has(int from, int to) {
      return Arrays.binarySearch(targets, starts[from], starts[from + 1], to) >= 0;
    }

    int common(int mine, Lists other, int theirs) {
      int count = 0;
      for (int left = starts[mine], right = other.starts[theirs];
          left < starts[mine + 1] && right < other.starts[theirs + 1]; ) {
        int first = targets[left];
        int second = other.targets[right];
        count += first == second ? 1 : 0;
        left += first <= second ? 1 : 0;
        right += first >= second ? 1 : 0;
      }
      return count;
    }
  }

  @Setup
  public void open() {
    database = Stores.open(join.startsWith("L") ? "lubm" : "watdiv");
    Sparql sparql = new Sparql(database, SparqlOptions.DEFAULTS);
    try (Snapshot snapshot = database.store().snapshot()) {
      graph = snapshot.graph();
      loop =
          switch (join) {
            case "L1" -> graduates();
            case "L7" -> advisees();
            case "triangle" -> triangles();
            default -> twoColumns();
          };
    }
    query =
        sparql.prepare(
            Workload.counted(
                switch (join) {
                  case "L1", "L7" -> Workload.builtIn("lubm", sparql, 0).get(join);
                  case "triangle" ->
                      "PREFIX : <"
                          + WATDIV
                          + "> SELECT * { ?x <"
                          + NATIONALITY
                          + "> :Country3 . ?x :friendOf ?y . ?y :friendOf ?z . ?x :friendOf ?z }";
                  default -> "PREFIX : <" + WATDIV + "> SELECT * { ?x :follows ?y ; :friendOf ?y }";
                }));
    assertThat(engine()).isEqualTo(bareLoop()).isPositive();
  }

  @TearDown
  public void close() {
    database.close();
  }

  @Benchmark
  public long engine() {
    return Stores.count(database, query);
  }

  @Benchmark
  public long bareLoop() {
    return loop.getAsLong();
  }

  private LongSupplier graduates() {
    int[] graduates = members("GraduateStudent");
    Lists memberOf = lists(LubmGenerator.ONTOLOGY + "memberOf");
    Lists degreeFrom = lists(LubmGenerator.ONTOLOGY + "undergraduateDegreeFrom");
    Lists partOf = lists(LubmGenerator.ONTOLOGY + "subOrganizationOf");
    BitSet departments = set("Department");
    BitSet universities = set("University");
    return () -> {
      long count = 0;
      for (int graduate : graduates) {
        for (int unit = memberOf.starts[graduate]; unit < memberOf.starts[graduate + 1]; unit++) {
          for (int school = degreeFrom.starts[graduate];
              school < degreeFrom.starts[graduate + 1];
              school++) {
            count +=
                partOf.has(memberOf.targets[unit], degreeFrom.targets[school])
                        && departments.get(memberOf.targets[unit])
                        && universities.get(degreeFrom.targets[school])
                    ? 1
                    : 0;
          }
        }
      }
      return count;
    };
  }

  private LongSupplier advisees() {
    int[] professors = members("FullProfessor");
    Lists advises = lists(LubmGenerator.ONTOLOGY + "advisor", Direction.BACKWARD);
    Lists teaches = lists(LubmGenerator.ONTOLOGY + "teacherOf");
    Lists takes = lists(LubmGenerator.ONTOLOGY + "takesCourse");
    BitSet undergraduates = set("UndergraduateStudent");
    BitSet courses = set("Course");
    return () -> {
      long count = 0;
      for (int professor : professors) {
        for (int pupil = advises.starts[professor];
            pupil < advises.starts[professor + 1];
            pupil++) {
          for (int course = teaches.starts[professor];
              undergraduates.get(advises.targets[pupil]) && course < teaches.starts[professor + 1];
              course++) {
            count +=
                courses.get(teaches.targets[course])
                        && takes.has(advises.targets[pupil], teaches.targets[course])
                    ? 1
                    : 0;
          }
        }
      }
      return count;
    };
  }

  private LongSupplier triangles() {
    int[] people = neighbours(NATIONALITY, WATDIV + "Country3");
    Lists friends = lists(WATDIV + "friendOf");
    return () -> {
      long count = 0;
      for (int person : people) {
        for (int friend = friends.starts[person]; friend < friends.starts[person + 1]; friend++) {
          count += friends.common(person, friends, friends.targets[friend]);
        }
      }
      return count;
    };
  }

  private LongSupplier twoColumns() {
    Lists friends = lists(WATDIV + "friendOf");
    Lists follows = lists(WATDIV + "follows");
    return () -> {
      long count = 0;
      for (int person = 0; person < friends.starts.length - 1; person++) {
        count += friends.common(person, follows, person);
      }
      return count;
    };
  }

  private BitSet set(String type) {
    BitSet set = new BitSet();
    Arrays.stream(members(type)).forEach(set::set);
    return set;
  }

  private int[] members(String type) {
    return neighbours(Vocabulary.RDF_TYPE, LubmGenerator.ONTOLOGY + type);
  }

  private int[] neighbours(String predicate, String object) {
    Lists lists = lists(predicate, Direction.BACKWARD);
    return Arrays.copyOfRange(
        lists.targets, lists.starts[id(object)], lists.starts[id(object) + 1]);
  }

  private Lists lists(String predicate) {
    return lists(predicate, Direction.FORWARD);
  }

  private Lists lists(String predicate, Direction direction) {
    Adjacency edges = graph.adjacency(id(predicate), direction, GraphScope.DEFAULT);
    Lists lists =
        new Lists(new int[(int) graph.dictionary().size() + 1], new int[(int) edges.edgeCount()]);
    for (int vertex = 0, size = 0;
        vertex < lists.starts.length - 1;
        lists.starts[++vertex] = size) {
      NeighbourList list = NeighbourList.of(edges, vertex);
      for (long index = 0; index < list.size(); index++) {
        lists.targets[size++] = (int) list.get(index);
      }
    }
    return lists;
  }

  private int id(String iri) {
    return (int) graph.dictionary().find(new Term.Iri(iri));
  }
}
