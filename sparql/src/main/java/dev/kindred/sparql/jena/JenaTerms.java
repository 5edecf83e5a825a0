package dev.kindred.sparql.jena;

import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import java.util.List;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.datatypes.RDFDatatype;
import org.apache.jena.datatypes.TypeMapper;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.TextDirection;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sys.JenaSystem;
import org.jspecify.annotations.Nullable;

/// Converts between terms and Jena's nodes, keeping their exact form.
public final class JenaTerms {
  static {
    JenaSystem.init();
  }

  private JenaTerms() {}

  /// Returns once Jena has started. Jena's own `init` lets a second thread through while the first
  /// is still at work, and loading this class does not.
  public static void awaitJena() {}

  public static Term toTerm(Node node) {
    if (node.isURI()) {
      return new Term.Iri(node.getURI());
    }
    if (node.isBlank()) {
      return new Term.BlankNode(node.getBlankNodeLabel());
    }
    if (node.isTripleTerm()) {
      Triple triple = node.getTriple();
      return new Term.TripleTerm(
          toTerm(triple.getSubject()), toTerm(triple.getPredicate()), toTerm(triple.getObject()));
    }
    if (!node.isLiteral()) {
      throw new KindredException(node + " is not an RDF term");
    }
    String language = node.getLiteralLanguage();
    if (language.isEmpty()) {
      return Term.Literal.typed(node.getLiteralLexicalForm(), node.getLiteralDatatypeURI());
    }
    TextDirection direction = node.getLiteralBaseDirection();
    return Term.Literal.tagged(
        node.getLiteralLexicalForm(),
        direction == null ? language : language + "--" + direction.direction());
  }

  public static Node toNode(Term term) {
    return switch (term) {
      case Term.Iri(String iri) -> NodeFactory.createURI(iri);
      case Term.BlankNode(String label) -> NodeFactory.createBlankNode(label);
      case Term.TripleTerm(Term subject, Term predicate, Term object) ->
          NodeFactory.createTripleTerm(toNode(subject), toNode(predicate), toNode(object));
      case Term.Literal literal when literal.isString() ->
          NodeFactory.createLiteralString(literal.lexicalForm());
      case Term.Literal(String text, String datatype, String language) -> {
        if (language.isEmpty()) {
          yield NodeFactory.createLiteralDT(text, datatype(datatype));
        }
        int split = language.indexOf("--");
        yield split < 0
            ? NodeFactory.createLiteralLang(text, language)
            : NodeFactory.createLiteralDirLang(
                text, language.substring(0, split), language.substring(split + 2));
      }
    };
  }

  /// Binds each variable to the term in its place, unless that is null.
  public static Binding toBinding(List<Var> variables, @Nullable Term[] terms) {
    BindingBuilder binding = Binding.builder();
    for (int index = 0; index < variables.size(); index++) {
      Term term = terms[index];
      if (term != null) {
        binding.add(variables.get(index), toNode(term));
      }
    }
    return binding.build();
  }

  /// A datatype, without adding an unknown one to Jena's global table.
  public static RDFDatatype datatype(String iri) {
    RDFDatatype known = TypeMapper.getInstance().getTypeByName(iri);
    return known == null ? new BaseDatatype(iri) : known;
  }
}
