package dev.kindred.enumerator.search;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.Link;
import dev.kindred.typestats.TypedPattern;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/// Plans a pattern of one edge without reading its lists, where ranks and kinds can tell all that
/// is asked: how many edges leave some ids, or which vertices have any edge at all.
final class LoneEdge {
  private final PlanningSession session;
  private final Plan.Pattern pattern;
  private final TypedPattern typed;
  private final Link link;

  LoneEdge(PlanningSession session, Plan.Pattern pattern, TypedPattern typed) {
    this.session = session;
    this.pattern = pattern;
    this.typed = typed;
    this.link = typed.links().getFirst();
  }

  Optional<Prefix> plan(Prefix before) {
    if (typed.links().size() > 1
        || !before.isUnit()
        || !typed.conditions().isEmpty()
        || link.graph() != Link.NO_VARIABLE
        || link.subject().isConstant()
        || link.object().isConstant()
        || link.variables().length != typed.variables().size()
        || session.options().written()
        || session.graph().isPartitioned()) {
      return Optional.empty();
    }
    for (Direction direction : Direction.values()) {
      Link.End near = link.source(direction);
      Link.End far = link.target(direction);
      if (!isUnread(far) || domain(far).required()) {
        continue;
      }
      if (!pattern.existential() && isUnread(near) && domain(near).required()) {
        return Optional.of(countEdges(direction, before));
      }
      if (pattern.existential()
          && !isUnread(near)
          && !link.predicate().isConstant()
          && isUnread(link.predicate())
          && !before.context().limited()) {
        return listVertices(direction, before);
      }
    }
    return Optional.empty();
  }

  private Prefix countEdges(Direction direction, Prefix before) {
    IdRanges ids = domain(link.source(direction)).ids();
    Kinds kinds = session.graph().kinds();
    double edges = 0;
    for (long predicate : predicates().toArray()) {
      KindLinks.Formation sources = session.graph().links(predicate).sources(direction);
      for (int place = 0; place < sources.kinds().length; place++) {
        int kind = sources.kinds()[place];
        double share =
            (double) ids.sizeWithin(kinds.first(kind), kinds.end(kind)) / kinds.size(kind);
        edges += share * sources.edges()[place];
      }
    }
    Prefix prefix =
        link.predicate().isConstant() ? before : scan(link.predicate(), predicates(), before);
    double rows = prefix.rows();
    Work work = new Work(Operator.COUNT, rows, rows * ids.count(), 0, rows, 0);
    Step step = new Step(new Operation.CountEdges(hop(direction), ids), edges, List.of(work));
    return prefix.then(step, rows, session.coefficients().nanos(work));
  }

  /// Lists the kinds whose members all have some one predicate, and looks only at the others'
  /// edges.
  private Optional<Prefix> listVertices(Direction direction, Prefix before) {
    Graph graph = session.graph();
    Kinds kinds = graph.kinds();
    BitSet whole = new BitSet();
    long[] sources = new long[kinds.count()];
    for (long predicate : predicates().toArray()) {
      session.evaluation().checkCancelled();
      Adjacency adjacency = graph.adjacency(predicate, direction, link.scope());
      KindLinks.Formation formation = graph.links(predicate).sources(direction);
      for (int place = 0; place < formation.kinds().length; place++) {
        int kind = formation.kinds()[place];
        sources[kind] += formation.vertices()[place];
        if (!whole.get(kind) && adjacency.leavesAll(kinds.first(kind), kinds.end(kind))) {
          whole.set(kind);
        }
      }
    }
    IdRanges.Builder sure = new IdRanges.Builder();
    IdRanges.Builder doubtful = new IdRanges.Builder();
    double rows = 0;
    for (int kind = 0; kind < sources.length; kind++) {
      (whole.get(kind) ? sure : doubtful).add(kinds.first(kind), kinds.end(kind));
      rows += whole.get(kind) ? 0 : sources[kind];
    }
    Link.End near = link.source(direction);
    IdRanges listed = sure.build().intersect(domain(near).ids());
    // Otherwise the usual search, which can start from the few ids of a domain, does as well.
    if ((double) listed.size() <= rows) {
      return Optional.empty();
    }
    session.assumeNoChange();
    Hop hop = hop(direction);
    Prefix rest = scan(link.predicate(), predicates(), before);
    rest =
        session.add(
            rest,
            new Operation.ScanSources(hop, doubtful.build().intersect(domain(near).ids())),
            rows,
            new Work(Operator.SCAN, rest.rows(), 0, 0, rows, rows));
    rest =
        session.add(
            rest,
            new Operation.CountNeighbours(hop, null, true),
            rows,
            new Work(Operator.COUNT, rows, rows, 0, rows, 0));
    Prefix all = scan(near, listed, before);
    Operation union = new Operation.Union(List.of(all.steps(), rest.steps()));
    rows += all.rows();
    return Optional.of(
        before
            .then(new Step(union, rows, List.of()), rows, all.nanos() + rest.nanos())
            .binding(List.of(name(near)), List.of()));
  }

  private Prefix scan(Link.End end, IdRanges ids, Prefix before) {
    double rows = (double) ids.size();
    Work work = new Work(Operator.SCAN, 1, 0, 0, rows, rows);
    return session
        .add(before, new Operation.ScanIds(name(end), ids, List.of()), rows, work)
        .binding(List.of(name(end)), List.of());
  }

  private IdRanges predicates() {
    return link.predicate().isConstant()
        ? IdRanges.of(link.predicate().id(), link.predicate().id() + 1)
        : session.predicates(typed, link);
  }

  private Hop hop(Direction direction) {
    return Lowering.hop(typed, link, direction);
  }

  private TypedPattern.Domain domain(Link.End end) {
    return typed.domain(end.variable());
  }

  private boolean isUnread(Link.End end) {
    return pattern.unread().contains(name(end));
  }

  private Variable name(Link.End end) {
    return typed.variables().get(end.variable());
  }
}
