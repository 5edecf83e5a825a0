package dev.kindred.gremlin.testing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.tinkerpop.gremlin.process.traversal.Order;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.Path;
import org.apache.tinkerpop.gremlin.process.traversal.Pop;
import org.apache.tinkerpop.gremlin.process.traversal.TextP;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Vertex;

/// Writes a traversal whose results do not depend on the order in which a graph lists things.
@SuppressWarnings({"unchecked", "rawtypes"}) // What it holds changes with each step.
public final class RandomTraversal {
  private enum Sort {
    VERTEX,
    EDGE,
    VALUE
  }

  private final Random random;
  private final GraphTraversal traversal;
  private final Map<String, Sort> labels;
  private final int depth;
  private Sort sort;

  /// Whether the path is known, which it is not once one of several traversers has been picked.
  private boolean hasPath = true;

  private int hops;

  /// Whether the results must come in the order given.
  private boolean isOrdered;

  private RandomTraversal(
      Random random, GraphTraversal traversal, Sort sort, Map<String, Sort> labels, int depth) {
    this.random = random;
    this.traversal = traversal;
    this.sort = sort;
    this.labels = new TreeMap<>(labels);
    this.depth = depth;
  }

  public static RandomTraversal on(GraphTraversalSource g, long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int start = random.nextInt(12);
    GraphTraversal first =
        switch (start) {
          case 0 -> g.E();
          case 1, 2 -> g.V(id(random));
          case 3 -> g.V(id(random), id(random), id(random));
          case 4 -> g.V().has("rank", id(random));
          default -> g.V();
        };
    RandomTraversal whole =
        new RandomTraversal(random, first, start == 0 ? Sort.EDGE : Sort.VERTEX, Map.of(), 0);
    whole.steps(1 + random.nextInt(6));
    whole.end();
    return whole;
  }

  public GraphTraversal<?, ?> traversal() {
    return traversal;
  }

  /// Runs it, and gives its results, without what Gremlin leaves open, or else its failure.
  public List<String> answer() {
    try {
      Stream<String> results =
          traversal().toList().stream()
              .map(
                  each ->
                      // Equal numbers of different classes tie.
                      isOrdered ? text(each).replaceAll("(\\.0)?:\\w+", "") : text(each));
      return (isOrdered ? results : results.sorted()).toList();
    } catch (RuntimeException e) {
      return List.of(e.toString());
    }
  }

  private static String text(Object value) {
    return switch (value) {
      case Vertex vertex -> "v" + vertex.id();
      case Edge edge -> "e" + edge.id();
      case Path path ->
          path.objects().stream().map(RandomTraversal::text).toList()
              + ""
              + path.labels().stream().map(TreeSet::new).toList();
      case Map<?, ?> map ->
          map.entrySet().stream()
              .map(entry -> text(entry.getKey()) + "=" + text(entry.getValue()))
              .sorted()
              .toList()
              .toString();
      case Collection<?> items ->
          items.stream().map(RandomTraversal::text).sorted().toList().toString();
      default -> value + ":" + value.getClass().getSimpleName();
    };
  }

  private static long id(Random random) {
    return random.nextInt(RandomGraph.VERTICES + 1);
  }

  private RandomTraversal child() {
    RandomTraversal child = new RandomTraversal(random, __.start(), sort, labels, depth + 1);
    child.hasPath = hasPath;
    child.hops = hops;
    return child;
  }

  private RandomTraversal steps(int count) {
    for (int step = 0; step < count; step++) {
      int choice = random.nextInt(depth > 1 ? 11 : 20);
      if (choice < 6) {
        move();
      } else if (choice < 9) {
        test();
      } else if (choice < 11) {
        useLabel();
      } else if (choice < 14) {
        filter();
      } else if (choice < 18) {
        branch();
      } else if (depth == 0) {
        barrier();
      } else {
        move();
      }
      if (depth == 0 && random.nextInt(3) == 0) {
        String label = pick(List.of("p", "q", "r"));
        traversal.as(label);
        labels.put(label, sort);
      }
    }
    return this;
  }

  private String[] types() {
    return pick(List.of("", "x", "x", "y", "z", "z", "x y", "z none"))
        .transform(text -> text.isEmpty() ? new String[0] : text.split(" ", -1));
  }

  private void hop(GraphTraversal target) {
    hops++;
    switch (random.nextInt(7)) {
      case 0, 1 -> target.out(types());
      case 2, 3 -> target.in(types());
      case 4, 5 -> target.both(types());
      default -> target.bothE(types()).has("small", P.gt(1)).otherV();
    }
  }

  private void move() {
    int choice = random.nextInt(10);
    if (sort == Sort.VALUE || hops > 4) {
      test();
    } else if (choice == 0) {
      if (random.nextInt(4) == 0) {
        traversal.label();
      } else {
        traversal.values(pick(List.of("n", "small", "name", "mix", "many")));
      }
      sort = Sort.VALUE;
    } else if (sort == Sort.EDGE) {
      traversal.toV(pick(List.of(org.apache.tinkerpop.gremlin.structure.Direction.values())));
      sort = Sort.VERTEX;
    } else if (choice < 3) {
      traversal.toE(
          pick(List.of(org.apache.tinkerpop.gremlin.structure.Direction.values())), types());
      hops++;
      sort = Sort.EDGE;
    } else {
      hop(traversal);
    }
  }

  private P predicate(List<Object> values) {
    Object value = pick(values);
    return switch (random.nextInt(13)) {
      case 0, 1, 2 -> P.eq(value);
      case 3 -> P.neq(value);
      case 4 -> P.lt(value);
      case 5 -> P.lte(value);
      case 6 -> P.gt(value);
      case 7 -> P.gte(value);
      case 8 -> P.within(List.of(value, pick(values), pick(values)));
      case 9 -> P.without(List.of(value, pick(values)));
      case 10 -> P.between(value, pick(values));
      case 11 -> P.not(predicate(values));
      default -> predicate(values).or(predicate(values));
    };
  }

  private void test() {
    if (sort == Sort.VALUE) {
      traversal.is(
          predicate(pick(List.of(RandomGraph.NUMBERS, RandomGraph.NAMES, RandomGraph.MIXED))));
      return;
    }
    List<String> names = sort == Sort.VERTEX ? RandomGraph.LABELS : RandomGraph.TYPES;
    switch (random.nextInt(13)) {
      case 0, 1 -> traversal.hasLabel(pick(names));
      case 2 -> traversal.hasLabel(pick(names), pick(names));
      case 3 -> traversal.hasLabel(P.neq(pick(names)));
      case 4, 5 -> traversal.has("n", predicate(RandomGraph.NUMBERS));
      case 6 -> traversal.has("name", predicate(RandomGraph.NAMES));
      case 7 -> traversal.has("mix", predicate(RandomGraph.MIXED));
      case 8 -> traversal.has(pick(List.of("many", "small")), predicate(List.of(1, 2L, 3, 3.5)));
      case 9 ->
          traversal.has(
              "name",
              pick(
                  List.of(TextP.startingWith("an"), TextP.notContaining("n"), TextP.regex("^.o"))));
      case 10 -> traversal.has(pick(List.of("n", "many", "none")));
      case 11 -> traversal.hasNot(pick(List.of("n", "many")));
      default ->
          traversal.hasId(
              pick(
                  List.of(
                      P.eq(id(random)),
                      P.neq(id(random)),
                      P.within(0L, 2L, 5L),
                      P.without(1L, 4L))));
    }
  }

  private void useLabel() {
    if (labels.isEmpty()) {
      move();
      return;
    }
    String label = pick(List.copyOf(labels.keySet()));
    Sort other = labels.get(label);
    int choice = random.nextInt(5);
    if (choice == 0 && other != Sort.VALUE && sort != Sort.VALUE) {
      traversal
          .where(pick(List.of(P.lt(label), P.eq(label), P.gte(label))))
          .by(pick(List.of("n", "small")));
    } else if (choice == 1 && other == Sort.VERTEX && sort == Sort.VERTEX) {
      GraphTraversal link = __.start();
      hop(link);
      link.as(label);
      traversal.where(
          random.nextBoolean() ? link : __.not(__.as(label).both(types()).hasLabel("a")));
    } else if (choice < 4 && other == sort) {
      traversal.where(random.nextBoolean() ? P.neq(label) : P.eq(label));
    } else {
      traversal.select(label);
      sort = other;
    }
  }

  private GraphTraversal condition() {
    return child().steps(1 + random.nextInt(2)).traversal;
  }

  private void filter() {
    switch (random.nextInt(8)) {
      case 0, 1 -> traversal.filter(condition());
      case 2, 3 -> traversal.not(condition());
      case 4 -> traversal.or(condition(), condition());
      case 5 -> traversal.and(condition(), condition());
      case 6 -> traversal.filter(condition().count().is(pick(List.of(P.gt(1), P.eq(2), P.lt(3)))));
      default -> {
        if (hasPath && random.nextInt(4) > 0) {
          traversal.simplePath();
        } else if (hasPath) {
          traversal.cyclicPath();
        } else {
          test();
        }
      }
    }
  }

  /// A child that ends at what it starts from.
  private GraphTraversal round() {
    RandomTraversal child = child().steps(1 + random.nextInt(2));
    return child.sort == sort ? child.traversal : __.identity();
  }

  private void branch() {
    int choice = random.nextInt(sort == Sort.VERTEX && hops < 3 ? 9 : 3);
    hops++;
    switch (choice) {
      case 0 -> traversal.union(round(), round());
      case 1 -> traversal.optional(round());
      case 2 -> {
        RandomTraversal child = child().steps(2);
        traversal.flatMap(random.nextBoolean() ? child.traversal : child.traversal.dedup());
        sort = child.sort;
      }
      case 3 -> traversal.union(__.out(types()), __.in(types()).hasLabel("a", "b"));
      case 4 -> traversal.optional(__.out(types()));
      case 5, 6 -> repeat();
      default -> {
        // In a child, TinkerPop's match keeps results of one traverser for the next.
        if (depth == 0) {
          match();
        } else {
          repeat();
        }
      }
    }
  }

  private void repeat() {
    GraphTraversal body = __.start();
    hop(body);
    int times = 1 + random.nextInt(2);
    switch (random.nextInt(depth == 0 ? 7 : 6)) {
      case 0 -> traversal.repeat(body).times(times);
      case 1 -> traversal.repeat(hasPath ? body.simplePath() : body).times(times);
      case 2 -> traversal.repeat(body).emit().times(times);
      case 3 -> traversal.emit().repeat(body).times(times);
      case 4 -> traversal.times(times - 1).repeat(body);
      case 5 -> traversal.repeat(body).times(times).emit(__.hasLabel("a"));
      default -> {
        traversal.repeat(body.dedup()).emit();
        forget();
      }
    }
  }

  /// Patterns that TinkerPop can solve from the first label, in whatever order it takes them.
  private void match() {
    String prefix = "m" + random.nextInt(1000);
    List<String> known = new ArrayList<>(List.of(prefix));
    List<GraphTraversal> patterns = new ArrayList<>();
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      int from = random.nextInt(known.size());
      GraphTraversal pattern = __.as(known.get(from));
      hop(pattern);
      if (from + 1 < known.size() && random.nextBoolean()) {
        patterns.add(pattern.as(known.getLast()));
      } else {
        known.add(prefix + "v" + known.size());
        patterns.add(pattern.as(known.getLast()));
      }
    }
    switch (random.nextInt(6)) {
      case 0 -> patterns.add(__.as(pick(known)).hasLabel("a", "b"));
      case 1 -> patterns.add(__.where(known.getFirst(), P.neq(known.getLast())));
      case 2 -> patterns.add(__.not(__.as(known.getFirst()).out(types()).as(known.getLast())));
      case 3 -> {
        patterns.add(__.as(known.getFirst()).values("small").as(prefix + "s"));
        patterns.add(__.as(known.getLast()).values("small").as(prefix + "s"));
      }
      default -> {}
    }
    Collections.shuffle(patterns, random);
    traversal.match(patterns.toArray(Traversal[]::new)).select(pick(known));
    hasPath = false;
    known.forEach(label -> labels.put(label, Sort.VERTEX));
  }

  private void barrier() {
    int choice = random.nextInt(6);
    if (choice == 0 && sort == Sort.VERTEX) {
      traversal
          .order()
          .by("rank", pick(List.of(Order.asc, Order.desc)))
          .range(random.nextInt(2), 2 + random.nextInt(6));
    } else if (choice == 1 && hops < 3) {
      traversal.V().has("small", 1 + random.nextInt(3));
      hops++;
      sort = Sort.VERTEX;
      return;
    } else {
      traversal.dedup();
    }
    forget();
  }

  private void forget() {
    labels.clear();
    hasPath = false;
  }

  private void end() {
    int choice = random.nextInt(20);
    List<String> names = List.copyOf(labels.keySet());
    if (choice < 3) {
      traversal.count();
    } else if (choice == 3) {
      traversal.limit(1 + random.nextInt(9)).count();
    } else if (choice == 4) {
      traversal.groupCount();
    } else if (choice == 5 && hasPath) {
      traversal.path();
    } else if (choice == 6 && names.size() > 1) {
      traversal.select(names.getFirst(), names.getLast());
    } else if (choice == 7 && names.size() > 1) {
      traversal.dedup(names.getFirst(), names.getLast()).count();
    } else if (choice == 8 && !names.isEmpty()) {
      traversal.project("here", "there").by().by(__.select(pick(names)));
    } else if (choice == 9 && !names.isEmpty() && hasPath) {
      traversal.select(pick(List.of(Pop.first, Pop.all)), pick(names));
    } else if (choice > 9 && choice < 18 && sort != Sort.VALUE) {
      endAtElement(choice - 10);
    } else if (choice == 18 && sort == Sort.VALUE) {
      traversal.order();
      isOrdered = true;
    }
  }

  private void endAtElement(int choice) {
    String key = pick(List.of("n", "small", "name", "mix"));
    switch (choice) {
      case 0 -> traversal.groupCount().by(key);
      case 1 -> traversal.group().by(T.label).by(key);
      case 2 ->
          traversal
              .group()
              .by(key)
              .by(
                  pick(
                      List.<Traversal>of(
                          __.count(),
                          __.values("n").count(),
                          __.values("small").sum(),
                          __.fold())));
      case 3 -> {
        traversal.values("small");
        pick(List.<Runnable>of(traversal::sum, traversal::min, traversal::max, traversal::mean))
            .run();
      }
      case 4 -> traversal.dedup().by(key).count();
      case 5 ->
          traversal
              .groupCount()
              .by(
                  sort == Sort.VERTEX
                      ? __.both(types()).count()
                      : __.outV().values("many").count());
      default -> {
        // Some numbers of different classes equal a third and not each other, so they have no
        // order.
        String sorted = key.equals("n") ? "small" : key;
        traversal
            .order()
            .by(sorted, pick(List.of(Order.asc, Order.desc)))
            .limit(2 + random.nextInt(20))
            .values(sorted);
        isOrdered = true;
      }
    }
  }

  private <E> E pick(List<E> options) {
    return options.get(random.nextInt(options.size()));
  }
}
