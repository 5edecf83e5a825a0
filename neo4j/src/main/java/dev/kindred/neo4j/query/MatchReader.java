package dev.kindred.neo4j.query;

import static dev.kindred.neo4j.query.NotRewritableException.refuseIf;

import dev.kindred.cypher.syntax.ParseTree;
import dev.kindred.propertygraph.graph.Labels;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.DynamicAnyAllExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.LabelExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MatchClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.NodePatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternElementContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PropertiesContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RelationshipPatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.VariableContext;

/// Gathers successive MATCH clauses into one [Pattern].
final class MatchReader {
  private final String prefix;
  private final List<Pattern.Node> nodes = new ArrayList<>();
  private final List<Pattern.Hop> hops = new ArrayList<>();
  private final List<Condition> conditions = new ArrayList<>();

  /// The number of the bit of each element that has a name.
  private final Map<String, Integer> elements = new HashMap<>();

  /// The names that conditions use for variables of their own.
  private final Set<String> local = new HashSet<>();

  /// For each hop, the first hop of its MATCH.
  private final List<Integer> firstOfClause = new ArrayList<>();

  MatchReader(String prefix) {
    this.prefix = prefix;
  }

  void read(MatchClauseContext match) {
    refuseIf(match.matchMode() != null, "it has a match mode");
    refuseIf(!match.hint().isEmpty(), "it has a hint");
    int first = hops.size();
    // A condition may read any variable of its clause, so all are declared first.
    List<Consumer<ConditionReader>> pending = new ArrayList<>();
    for (PatternContext path : match.patternList().pattern()) {
      PatternElementContext chain = chain(path);
      if (chain == null) {
        throw new NotRewritableException(
            "it has a path that is named, shortest or of variable length");
      }
      int previous = node(chain.nodePattern(0), pending);
      for (int place = 1; place < chain.nodePattern().size(); place++) {
        int next = node(chain.nodePattern(place), pending);
        hop(previous, chain.relationshipPattern(place - 1), next, pending);
        firstOfClause.add(first);
        previous = next;
      }
    }
    ConditionReader reader = new ConditionReader(elements, local, conditions::add);
    pending.forEach(each -> each.accept(reader));
    reader.where(match.whereClause() == null ? null : match.whereClause().expression());
  }

  /// The nodes and single relationships of a path, or null if it has anything else.
  static @Nullable PatternElementContext chain(PatternContext path) {
    PatternElementContext chain = Trees.only(path, PatternElementContext.class);
    return chain != null
            && chain.parenthesizedPath().isEmpty()
            && chain.quantifier().isEmpty()
            && chain.nodePattern().size() == chain.relationshipPattern().size() + 1
            && chain.relationshipPattern().stream().allMatch(hop -> hop.pathLength() == null)
        ? chain
        : null;
  }

  private int node(NodePatternContext written, List<Consumer<ConditionReader>> pending) {
    Integer known =
        written.variable() == null ? null : elements.get(ParseTree.name(written.variable()));
    int node = known == null ? nodes.size() : known;
    if (known == null) {
      refuseIf(node == Pattern.MOST, "it has more than " + Pattern.MOST + " nodes");
      nodes.add(new Pattern.Node(declare(written.variable(), node), List.of()));
    }
    refuseIf(node >= Pattern.MOST, "it uses a relationship as a node");
    String variable = nodes.get(node).variable();
    List<Labels> labels =
        Stream.concat(
                nodes.get(node).labels().stream(),
                labels(written.labelExpression()).conjuncts().stream())
            .distinct()
            .toList();
    nodes.set(node, new Pattern.Node(variable, labels));
    pending.add(
        reader -> reader.element(variable, node, written.properties(), written.expression()));
    return node;
  }

  private void hop(
      int left,
      RelationshipPatternContext written,
      int right,
      List<Consumer<ConditionReader>> pending) {
    refuseIf(hops.size() == Pattern.MOST, "it has more than " + Pattern.MOST + " relationships");
    Way way = way(written);
    if (way == null) {
      throw new NotRewritableException("it has an expression of types other than A|B");
    }
    int bit = Pattern.MOST + hops.size();
    String variable = declare(written.variable(), bit);
    hops.add(
        way.outgoing()
            ? new Pattern.Hop(variable, left, right, way)
            : new Pattern.Hop(variable, right, left, way.reverse()));
    pending.add(
        reader -> reader.element(variable, bit, written.properties(), written.expression()));
  }

  /// A relationship as the node on its left sees it, or null if its types are no plain list.
  static @Nullable Way way(RelationshipPatternContext written) {
    List<String> types = labels(written.labelExpression()).alternatives();
    boolean left = written.leftArrow() != null;
    boolean right = written.rightArrow() != null;
    return types.isEmpty() && written.labelExpression() != null
        ? null
        : new Way(types, right || !left, left || !right);
  }

  private static Labels labels(@Nullable LabelExpressionContext written) {
    refuseIf(
        written != null && Trees.has(written, DynamicAnyAllExpressionContext.class),
        "it has a dynamic label or type");
    return ParseTree.labels(written);
  }

  private String declare(@Nullable VariableContext written, int bit) {
    if (written == null) {
      return prefix + (bit < Pattern.MOST ? "n" + bit : "r" + (bit - Pattern.MOST));
    }
    String name = ParseTree.name(written);
    refuseIf(elements.put(name, bit) != null, "it uses the variable of a relationship twice");
    refuseIf(
        local.contains(name), "it uses " + Names.quote(name) + " before the MATCH that binds it");
    return Names.quote(name);
  }

  /// Takes in an OPTIONAL MATCH that only repeats rows, and says whether the clause is one.
  ///
  /// @param others the variables of the other clauses that follow the pattern
  boolean absorbOptional(MatchClauseContext match, Set<String> others) {
    PatternContext path = Trees.only(match.patternList(), PatternContext.class);
    PatternElementContext chain = path == null ? null : chain(path);
    if (match.OPTIONAL() == null
        || match.getChildCount() > 3
        || chain == null
        || chain.relationshipPattern().size() != 1
        || Trees.has(chain, ExpressionContext.class)
        || Trees.has(chain, PropertiesContext.class)) {
      return false;
    }
    List<String> names =
        Trees.find(chain, VariableContext.class).stream().map(ParseTree::name).toList();
    List<String> fresh =
        names.stream().filter(name -> !elements.containsKey(name)).distinct().toList();
    Way way = way(chain.relationshipPattern(0));
    for (int side = 0; side < 2; side++) {
      int node = ConditionReader.bareNode(chain.nodePattern(side), elements);
      if (node >= 0
          && way != null
          && fresh.size() == names.size() - 1
          && Collections.disjoint(fresh, others)) {
        List<Labels> labels = labels(chain.nodePattern(1 - side).labelExpression()).conjuncts();
        conditions.add(
            new Condition(
                "",
                Pattern.nodeBit(node),
                new Condition.OptionalHop(node, side == 0 ? way : way.reverse(), labels)));
        return true;
      }
    }
    return false;
  }

  /// The pattern, of which later clauses read some variables, or for null all.
  Pattern finish(@Nullable Set<String> read, boolean weighted) {
    long reached = 1;
    for (int round = 0; round < hops.size(); round++) {
      for (Pattern.Hop hop : hops) {
        reached |= (hop.ends() & reached) == 0 ? 0 : hop.ends();
      }
    }
    refuseIf(Long.bitCount(reached) < nodes.size(), "its pattern is not connected");
    refuseIf(
        hops.isEmpty()
            || hops.size() + conditions.stream().filter(Condition::isSearched).count() < 2,
        "its pattern has no two relationships to put in order");
    keepRelationshipsApart();
    long kept =
        elements.entrySet().stream()
            .filter(element -> read == null || read.contains(element.getKey()))
            .mapToLong(element -> 1L << element.getValue())
            .sum();
    return new Pattern(
        List.copyOf(nodes), List.copyOf(hops), List.copyOf(conditions), kept, weighted, prefix);
  }

  /// A MATCH uses no relationship twice, and each hop is about to become a MATCH of its own.
  private void keepRelationshipsApart() {
    for (int later = 0; later < hops.size(); later++) {
      for (int earlier = firstOfClause.get(later); earlier < later; earlier++) {
        Pattern.Hop one = hops.get(earlier);
        Pattern.Hop other = hops.get(later);
        if (mayBeSame(one, other)) {
          conditions.add(
              new Condition(
                  one.variable() + " <> " + other.variable(),
                  Pattern.hopBit(earlier) | Pattern.hopBit(later),
                  new Condition.Unequal()));
        }
      }
    }
  }

  /// This rests on the query alone. Labels say nothing, since a node can have any number.
  private boolean mayBeSame(Pattern.Hop one, Pattern.Hop other) {
    boolean directed = one.way().isDirected() && other.way().isDirected();
    return (one.way().types().isEmpty()
            || one.way().types().stream().anyMatch(other.way()::hasType))
        && (mayCoincide(one, other.start(), other.end())
            || (!directed && mayCoincide(one, other.end(), other.start())));
  }

  private boolean mayCoincide(Pattern.Hop hop, int start, int end) {
    long starts = Pattern.nodeBit(hop.start()) | Pattern.nodeBit(start);
    long ends = Pattern.nodeBit(hop.end()) | Pattern.nodeBit(end);
    return (starts & ends) == 0 ? maybeOne(starts) && maybeOne(ends) : maybeOne(starts | ends);
  }

  /// Whether no condition says that two of some nodes differ.
  private boolean maybeOne(long some) {
    return conditions.stream()
        .noneMatch(each -> each.form() instanceof Condition.Unequal && (each.reads() & ~some) == 0);
  }
}
