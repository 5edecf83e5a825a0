package dev.kindred.server;

import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import dev.kindred.typestats.NeighbourList;
import io.netty.handler.codec.http.HttpMethod;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// Describes the schema that the data has, for the console: its commonest classes and predicates,
/// and the kinds that the largest predicates link. `kind=N` keeps to the edges at one kind.
record SchemaRoute(GraphJson json) implements Route {
  private static final int MAX_NAMES = 20_000;
  private static final int MAX_FLOWS = 20;
  private static final int KINDS_AT_AN_END = 4;
  private static final int MAX_SIGNATURE = 3;

  private record Schema(
      long triples,
      int kindCount,
      int predicateCount,
      Map<String, String> prefixes,
      List<String> classes,
      List<String> predicates,
      List<Flow> flows,
      Map<Integer, Member> kinds) {}

  /// A predicate's edges, and the kinds that most of them leave and reach.
  private record Flow(String predicate, long edges, List<Share> subjects, List<Share> objects) {}

  private record Share(int kind, long edges) {}

  private record Member(
      String category, long size, List<String> signature, int signatureSize, String datatype) {}

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD);
  }

  @Override
  public void handle(Exchange exchange) {
    String kind = exchange.parameters().single("kind");
    if (kind != null && !kind.matches("\\d{1,9}")) {
      throw HttpException.badRequest("The parameter 'kind' takes a kind's number");
    }
    json.answer(
        exchange, (graph, _) -> describe(graph, kind == null ? -1 : Integer.parseInt(kind)));
  }

  private static Schema describe(Graph graph, int focus) {
    Dictionary.Decoder decoder = graph.dictionary().decoder();
    LongFunction<String> name =
        id ->
            decoder.decode(id).toTerm() instanceof Term.Iri(String iri)
                ? iri
                : decoder.decode(id).toTerm().toString();
    long type = graph.dictionary().find(new Term.Iri(Vocabulary.RDF_TYPE));
    Adjacency members = graph.adjacency(type, Direction.BACKWARD, GraphScope.EACH);
    long[] classes = new long[10 * MAX_NAMES];
    int classCount = members.sources(0, graph.dictionary().size(), classes, classes.length);
    List<Flow> flows =
        Arrays.stream(graph.predicates())
            .filter(predicate -> predicate != type)
            .boxed()
            .flatMap(predicate -> flows(name.apply(predicate), graph.links(predicate), focus))
            .filter(flow -> flow.edges() > 0)
            .sorted(Comparator.comparingLong(Flow::edges).reversed())
            .limit(MAX_FLOWS)
            .toList();
    Map<Integer, Member> kinds = new TreeMap<>();
    flows.stream()
        .flatMap(flow -> Stream.concat(flow.subjects().stream(), flow.objects().stream()))
        .forEach(
            share -> {
              Kind kind = graph.kinds().get(share.kind());
              kinds.put(
                  share.kind(),
                  new Member(
                      kind.category().name(),
                      kind.size(),
                      Arrays.stream(kind.signature()).limit(MAX_SIGNATURE).mapToObj(name).toList(),
                      kind.signature().length,
                      kind.datatype()));
            });
    return new Schema(
        graph.quadCount(),
        graph.kinds().count(),
        graph.predicates().length,
        graph.metadata().prefixes(),
        commonest(
            Arrays.stream(classes, 0, classCount),
            id -> NeighbourList.of(members, id).size(),
            name),
        commonest(
            Arrays.stream(graph.predicates()),
            id -> graph.adjacency(id, Direction.FORWARD, GraphScope.EACH).edgeCount(),
            name),
        flows,
        kinds);
  }

  private static List<String> commonest(
      LongStream ids, LongUnaryOperator count, LongFunction<String> name) {
    return ids.mapToObj(id -> new long[] {id, count.applyAsLong(id)})
        .filter(pair -> pair[1] > 0)
        .sorted(Comparator.comparingLong(pair -> -pair[1]))
        .limit(MAX_NAMES)
        .map(pair -> name.apply(pair[0]))
        .toList();
  }

  /// All of a predicate's edges, or those that leave one kind and those that reach it.
  private static Stream<Flow> flows(String predicate, KindLinks links, int focus) {
    if (focus < 0) {
      return Stream.of(
          new Flow(
              predicate,
              Arrays.stream(links.subjects().edges()).sum(),
              largest(shares(links.subjects())),
              largest(shares(links.objects()))));
    }
    return Stream.of(Direction.values())
        .flatMap(
            direction ->
                shares(links.sources(direction))
                    .filter(share -> share.kind() == focus)
                    .map(
                        own -> {
                          KindLinks.Derivation pairs = links.pairs();
                          boolean forward = direction == Direction.FORWARD;
                          // Where the pairs are not kept, the other end is unknown.
                          List<Share> others =
                              pairs == null
                                  ? List.of()
                                  : largest(
                                      IntStream.range(0, pairs.edges().length)
                                          .filter(
                                              pair ->
                                                  (forward
                                                              ? pairs.subjectKinds()
                                                              : pairs.objectKinds())
                                                          [pair]
                                                      == focus)
                                          .mapToObj(
                                              pair ->
                                                  new Share(
                                                      (forward
                                                              ? pairs.objectKinds()
                                                              : pairs.subjectKinds())
                                                          [pair],
                                                      pairs.edges()[pair])));
                          return new Flow(
                              predicate,
                              own.edges(),
                              forward ? List.of(own) : others,
                              forward ? others : List.of(own));
                        }))
        .distinct();
  }

  private static Stream<Share> shares(KindLinks.Formation formation) {
    return IntStream.range(0, formation.kinds().length)
        .mapToObj(place -> new Share(formation.kinds()[place], formation.edges()[place]));
  }

  private static List<Share> largest(Stream<Share> shares) {
    return shares
        .sorted(Comparator.comparingLong(Share::edges).reversed())
        .limit(KINDS_AT_AN_END)
        .toList();
  }
}
