package dev.kindred.cypher.path;

import dev.kindred.propertygraph.graph.Holders;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.Term;
import dev.kindred.store.view.Way;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Reads a graph by ids, for one thread's searches.
///
/// A relationship is a move, its left and right node, and a *copy* that tells parallel ones apart:
/// its holder as [Holders#of] gives it, or [Dictionary#NONE] if its type has no parallels.
final class GraphReader {
  /// The first of some parallel relationships, which has not been looked up.
  static final long ANY_COPY = Long.MIN_VALUE;

  final PropertyGraph graph;

  private final List<Way> ways;
  private final @Nullable Neighbours[] lists;
  private final Map<Term, Neighbours> keys = new HashMap<>();
  private final long[] vertex = new long[1];
  private final long[] start = new long[1];
  private final long[] end = new long[1];
  private @Nullable Holders holders;
  private Dictionary.@Nullable Decoder decoder;

  GraphReader(PropertyGraph graph, List<Way> ways) {
    this.graph = graph;
    this.ways = ways;
    this.lists = new Neighbours[2 * ways.size()];
  }

  /// Locates a node's neighbours by a move, which then lie from [#start] to [#end] until the next
  /// call.
  Neighbours locate(long node, Move move, boolean backward) {
    int index = 2 * move.list() + (backward ? 1 : 0);
    Neighbours list = lists[index];
    if (list == null) {
      Way way = ways.get(move.list());
      list = (backward ? way.reverse() : way).edges(graph.graph()).neighboursOneByOne();
      lists[index] = list;
    }
    return locate(node, list);
  }

  long start() {
    return start[0];
  }

  long end() {
    return end[0];
  }

  /// The holder of each relationship between two nodes by a move.
  long[] holders(Move move, long left, long right) {
    if (holders == null) {
      holders = new Holders(graph.graph());
    }
    boolean pointsRight = move.pointsRight();
    return holders.of(
        pointsRight ? left : right,
        move.predicate(),
        pointsRight ? right : left,
        move.hasParallels());
  }

  Value.Node node(long id) {
    return new Value.Node(term(id));
  }

  Value.Relationship relationship(Move move, long left, long right, long copy) {
    boolean pointsRight = move.pointsRight();
    Term.TripleTerm triple =
        new Term.TripleTerm(
            term(pointsRight ? left : right),
            term(move.predicate()),
            term(pointsRight ? right : left));
    long holder = copy == ANY_COPY ? holders(move, left, right)[0] : copy;
    return holder == Dictionary.NONE
        ? new Value.Relationship(triple, null)
        : graph.relationship(triple, term(holder));
  }

  /// The property of a node or a holder, or Java's null if that takes more than reading one
  /// literal.
  @Nullable Value property(long subject, Term key) {
    Neighbours values =
        locate(
            subject,
            keys.computeIfAbsent(
                key,
                _ ->
                    new Way(graph.id(key), Direction.FORWARD)
                        .edges(graph.graph())
                        .neighboursOneByOne()));
    if (start() == end()) {
      return Value.Null.NULL;
    }
    return end() - start() == 1 && term(values.neighbour(start())) instanceof Term.Literal literal
        ? ValueTerms.toValue(literal)
        : null;
  }

  private Neighbours locate(long node, Neighbours list) {
    vertex[0] = node;
    list.locate(vertex, 0, 1, start, end);
    return list;
  }

  private Term term(long id) {
    if (decoder == null) {
      decoder = graph.graph().dictionary().decoder();
    }
    return decoder.decode(id).toTerm();
  }
}
