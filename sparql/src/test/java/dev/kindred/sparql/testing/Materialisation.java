package dev.kindred.sparql.testing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.OWL;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;

/// Applies the rules of RDFS and OWL 2 RL until nothing new follows. The rules have the names that
/// they have in the W3C's OWL 2 Profiles.
public final class Materialisation {
  private static final List<Rule> RDFS_SCHEMA =
      rules(
          """
          scm-sco  | | ?a rdfs:subClassOf ?b, ?b rdfs:subClassOf ?c | ?a rdfs:subClassOf ?c
          scm-spo  | | ?p rdfs:subPropertyOf ?q, ?q rdfs:subPropertyOf ?r | ?p rdfs:subPropertyOf ?r
          """);
  private static final List<Rule> OWL_SCHEMA =
      rules(
          """
          scm-cls  | | ?r owl:someValuesFrom ?c | ?c rdfs:subClassOf ?c
          scm-op   | | ?r owl:onProperty ?p | ?p rdfs:subPropertyOf ?p
          scm-eqc1 | | ?a owl:equivalentClass ?b | ?a rdfs:subClassOf ?b, ?b rdfs:subClassOf ?a
          scm-eqp1 | | ?p owl:equivalentProperty ?q | ?p rdfs:subPropertyOf ?q, ?q rdfs:subPropertyOf ?p
          scm-hv   | | ?a owl:hasValue ?v, ?b owl:hasValue ?v, ?a owl:onProperty ?p, ?b owl:onProperty ?q, \
                       ?p rdfs:subPropertyOf ?q | ?a rdfs:subClassOf ?b
          scm-svf1 | | ?a owl:someValuesFrom ?c, ?a owl:onProperty ?p, ?b owl:onProperty ?p, \
                       ?b owl:someValuesFrom ?d, ?c rdfs:subClassOf ?d | ?a rdfs:subClassOf ?b
          scm-svf1 | | ?a owl:someValuesFrom ?c, ?a owl:onProperty ?p, ?b owl:onProperty ?p, \
                       ?b owl:someValuesFrom owl:Thing | ?a rdfs:subClassOf ?b
          scm-svf2 | | ?a owl:someValuesFrom ?c, ?b owl:someValuesFrom ?c, ?a owl:onProperty ?p, \
                       ?b owl:onProperty ?q, ?p rdfs:subPropertyOf ?q | ?a rdfs:subClassOf ?b
          """);
  private static final List<Rule> RDFS_DATA =
      rules(
          """
          prp-dom  | ?p rdfs:domain ?c        | ?x ?p ?y       | ?x rdf:type ?c
          prp-rng  | ?p rdfs:range ?c         | ?x ?p ?y       | ?y rdf:type ?c
          prp-spo1 | ?p rdfs:subPropertyOf ?q | ?x ?p ?y       | ?x ?q ?y
          cax-sco  | ?c rdfs:subClassOf ?d    | ?x rdf:type ?c | ?x rdf:type ?d
          """);
  private static final List<Rule> OWL_DATA =
      rules(
          """
          prp-symp | ?p rdf:type owl:SymmetricProperty  | ?x ?p ?y | ?y ?p ?x
          prp-trp  | ?p rdf:type owl:TransitiveProperty | ?x ?p ?y, ?y ?p ?z | ?x ?p ?z
          prp-inv1 | ?p owl:inverseOf ?q                | ?x ?p ?y | ?y ?q ?x
          prp-inv2 | ?p owl:inverseOf ?q                | ?x ?q ?y | ?y ?p ?x
          cls-svf1 | ?r owl:someValuesFrom ?c, ?r owl:onProperty ?p | ?x ?p ?y, ?y rdf:type ?c | ?x rdf:type ?r
          cls-svf2 | ?r owl:someValuesFrom owl:Thing, ?r owl:onProperty ?p | ?x ?p ?y | ?x rdf:type ?r
          cls-hv1  | ?r owl:hasValue ?v, ?r owl:onProperty ?p | ?x rdf:type ?r | ?x ?p ?v
          cls-hv2  | ?r owl:hasValue ?v, ?r owl:onProperty ?p | ?x ?p ?v | ?x rdf:type ?r
          """);

  /// What the schema must have, what the data must have, and what then follows.
  private record Rule(String name, List<Triple> axioms, List<Triple> facts, List<Triple> follows) {}

  private final Graph schema = GraphMemFactory.createDefaultGraphSameTerm();
  private final List<Rule> rules = new ArrayList<>(RDFS_DATA);

  /// Takes the axioms from every graph of a dataset.
  public Materialisation(DatasetGraph stated, boolean owl) {
    stated.stream().map(Quad::asTriple).forEach(schema::add);
    List<Rule> schemaRules = new ArrayList<>(RDFS_SCHEMA);
    if (owl) {
      schemaRules.addAll(OWL_SCHEMA);
      rules.addAll(OWL_DATA);
      readLists();
    }
    close(schema, schemaRules);
  }

  /// Some triples with what follows from them, but for what follows about the schema. A rule may go
  /// through a triple that RDF does not allow, such as one about a literal, which is then left out.
  public Graph of(Stream<Triple> stated) {
    Graph graph = GraphMemFactory.createDefaultGraphSameTerm();
    stated.forEach(graph::add);
    close(graph, rules);
    graph.stream()
        .filter(triple -> triple.getSubject().isLiteral() || !triple.getPredicate().isURI())
        .toList()
        .forEach(graph::delete);
    return graph;
  }

  /// The axioms, with the subclasses and subproperties that follow from them.
  public Graph schema() {
    return schema;
  }

  private void readLists() {
    Node thing = NodeFactory.createVariable("x");
    for (Triple axiom : schema.find(Node.ANY, OWL.intersectionOf.asNode(), Node.ANY).toList()) {
      List<Node> parts = members(axiom.getObject());
      parts.forEach(part -> schema.add(axiom.getSubject(), RDFS.Nodes.subClassOf, part));
      rules.add(
          new Rule(
              "cls-int1",
              List.of(),
              parts.stream().map(part -> Triple.create(thing, RDF.Nodes.type, part)).toList(),
              List.of(Triple.create(thing, RDF.Nodes.type, axiom.getSubject()))));
    }
    for (Triple axiom : schema.find(Node.ANY, OWL.unionOf.asNode(), Node.ANY).toList()) {
      members(axiom.getObject())
          .forEach(part -> schema.add(part, RDFS.Nodes.subClassOf, axiom.getSubject()));
    }
  }

  private List<Node> members(Node list) {
    List<Node> members = new ArrayList<>();
    for (Node rest = list; !rest.equals(RDF.Nodes.nil); rest = value(rest, RDF.Nodes.rest)) {
      members.add(value(rest, RDF.Nodes.first));
    }
    return members;
  }

  private Node value(Node subject, Node predicate) {
    return schema.find(subject, predicate, Node.ANY).toList().getFirst().getObject();
  }

  private void close(Graph graph, List<Rule> applied) {
    for (int before = -1; graph.size() > before; ) {
      before = graph.size();
      for (Rule rule : applied) {
        List<Triple> found = new ArrayList<>();
        Consumer<Map<Node, Node>> conclude =
            row -> rule.follows().forEach(triple -> found.add(fill(triple, row)));
        match(schema, rule.axioms(), Map.of(), row -> match(graph, rule.facts(), row, conclude));
        found.forEach(graph::add);
      }
    }
  }

  private static void match(
      Graph graph, List<Triple> patterns, Map<Node, Node> row, Consumer<Map<Node, Node>> matches) {
    if (patterns.isEmpty()) {
      matches.accept(row);
      return;
    }
    Triple pattern = patterns.getFirst();
    for (Triple triple : graph.find(fill(pattern, row)).toList()) {
      Map<Node, Node> longer = new HashMap<>(row);
      longer.put(pattern.getSubject(), triple.getSubject());
      longer.put(pattern.getPredicate(), triple.getPredicate());
      longer.put(pattern.getObject(), triple.getObject());
      match(graph, patterns.subList(1, patterns.size()), longer, matches);
    }
  }

  private static Triple fill(Triple pattern, Map<Node, Node> row) {
    return Triple.create(
        fill(pattern.getSubject(), row),
        fill(pattern.getPredicate(), row),
        fill(pattern.getObject(), row));
  }

  private static Node fill(Node node, Map<Node, Node> row) {
    return node.isVariable() ? row.getOrDefault(node, Node.ANY) : node;
  }

  private static List<Rule> rules(String table) {
    return table
        .lines()
        .map(line -> line.split("\\|", -1))
        .map(cells -> new Rule(cells[0], triples(cells[1]), triples(cells[2]), triples(cells[3])))
        .toList();
  }

  private static List<Triple> triples(String text) {
    return Stream.of(text.split(",", -1))
        .filter(triple -> !triple.isBlank())
        .map(triple -> triple.strip().split(" ", -1))
        .map(terms -> Triple.create(node(terms[0]), node(terms[1]), node(terms[2])))
        .toList();
  }

  private static Node node(String name) {
    return name.startsWith("?")
        ? NodeFactory.createVariable(name.substring(1))
        : NodeFactory.createURI(
            name.replace("rdf:", RDF.uri).replace("rdfs:", RDFS.uri).replace("owl:", OWL.NS));
  }
}
