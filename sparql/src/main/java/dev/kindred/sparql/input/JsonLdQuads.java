package dev.kindred.sparql.input;

import com.apicatalog.jcs.Jcs;
import com.apicatalog.jsonld.json.JsonProvider;
import dev.kindred.formats.text.Fault;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.term.TermCheck;
import dev.kindred.store.term.Vocabulary;
import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;

/// Turns expanded JSON-LD into quads. It gives a malformed term to the check of terms, where the
/// standard's algorithm would drop it, and keeps a tagged string's direction as RDF 1.2 does.
final class JsonLdQuads {
  /// From here on, a whole number is a double.
  private static final BigDecimal LARGE = BigDecimal.ONE.movePointRight(21);

  private final NodeMaker nodes;
  private final JenaParser output;
  private final DecimalFormat doubles =
      new DecimalFormat("0.0##############E0", DecimalFormatSymbols.getInstance(Locale.ROOT));

  JsonLdQuads(NodeMaker nodes, JenaParser output) {
    this.nodes = nodes;
    this.output = output;
  }

  void write(JsonArray expanded) {
    members(expanded).forEach(member -> term(member, Quad.defaultGraphNodeGenerated));
  }

  /// Writes what an object says, and returns the term that stands for it.
  private Node term(JsonValue value, Node graph) {
    JsonObject object = value.asJsonObject();
    if (object.containsKey("@index")) {
      dropped("the @index " + JsonStrings.restore(String.valueOf(object.get("@index"))));
    }
    JsonValue content = object.get("@value");
    if (content != null) {
      return literal(object, content);
    }
    JsonValue list = object.get("@list");
    if (list != null) {
      return list(members(list), graph);
    }
    JsonValue id = object.get("@id");
    Node subject = id == null ? blankNode() : resource(id);
    object.forEach(
        (key, values) -> {
          switch (key) {
            case "@id", "@index" -> {}
            case "@type" ->
                members(values)
                    .forEach(type -> emit(graph, subject, RDF.Nodes.type, resource(type)));
            case "@graph" -> members(values).forEach(member -> term(member, subject));
            case "@included" -> members(values).forEach(member -> term(member, graph));
            case "@reverse" ->
                values
                    .asJsonObject()
                    .forEach((reversed, others) -> link(graph, subject, reversed, others, true));
            default -> link(graph, subject, key, values, false);
          }
        });
    return subject;
  }

  private void link(Node graph, Node node, String key, JsonValue values, boolean reversed) {
    boolean isProperty = TermCheck.hasScheme(key);
    if (!isProperty) {
      dropped("the key \"" + JsonStrings.restore(key) + "\", which stands for no IRI");
    }
    for (JsonValue value : key.startsWith("@") ? List.<JsonValue>of() : members(values)) {
      Node other = term(value, graph);
      if (isProperty) {
        emit(
            graph,
            reversed ? other : node,
            NodeFactory.createURI(iri(key)),
            reversed ? node : other);
      }
    }
  }

  private Node list(List<JsonValue> members, Node graph) {
    Node head = members.isEmpty() ? RDF.Nodes.nil : blankNode();
    Node cell = head;
    for (int index = 0; index < members.size(); index++) {
      Node rest = index + 1 < members.size() ? blankNode() : RDF.Nodes.nil;
      emit(graph, cell, RDF.Nodes.first, term(members.get(index), graph));
      emit(graph, cell, RDF.Nodes.rest, rest);
      cell = rest;
    }
    return head;
  }

  private Node literal(JsonObject object, JsonValue value) {
    String type = object.getString("@type", "");
    if (type.equals("@json")) {
      return typed(canonical(value), Vocabulary.RDF + "JSON");
    }
    String datatype = type.isEmpty() ? "" : iri(type);
    if (value instanceof JsonNumber number) {
      return number(number.bigDecimalValue(), datatype);
    }
    if (!(value instanceof JsonString string)) {
      return typed(value.toString(), type.isEmpty() ? Vocabulary.XSD_BOOLEAN : datatype);
    }
    String text = JsonStrings.restore(string.getString());
    String direction = object.getString("@direction", "");
    if (object.get("@language") instanceof JsonString language) {
      String tag = JsonStrings.restore(language.getString());
      return nodes.createLangLiteral(
          text, direction.isEmpty() ? tag : tag + "--" + direction, 0, 0);
    }
    if (!direction.isEmpty()) {
      dropped("the @direction of a string without a language");
    }
    return typed(text, type.isEmpty() ? Vocabulary.XSD_STRING : datatype);
  }

  private Node number(BigDecimal number, String datatype) {
    if (number.stripTrailingZeros().scale() > 0
        || number.abs().compareTo(LARGE) >= 0
        || datatype.equals(Vocabulary.XSD_DOUBLE)
        || datatype.equals(Vocabulary.XSD_FLOAT)) {
      return typed(doubles.format(number), datatype.isEmpty() ? Vocabulary.XSD_DOUBLE : datatype);
    }
    return typed(
        number.toBigInteger().toString(), datatype.isEmpty() ? Vocabulary.XSD_INTEGER : datatype);
  }

  /// One thread at a time, because the library formats numbers with one object for all of them.
  private static synchronized String canonical(JsonValue value) {
    return Jcs.canonize(restored(value));
  }

  private static JsonValue restored(JsonValue value) {
    return switch (value) {
      case JsonString text ->
          JsonProvider.instance().createValue(JsonStrings.restore(text.getString()));
      case JsonArray array ->
          JsonProvider.instance()
              .createArrayBuilder(array.stream().map(JsonLdQuads::restored).toList())
              .build();
      case JsonObject object -> {
        Map<String, Object> members = new HashMap<>();
        object.forEach((key, member) -> members.put(JsonStrings.restore(key), restored(member)));
        yield JsonProvider.instance().createObjectBuilder(members).build();
      }
      default -> value;
    };
  }

  private Node resource(JsonValue id) {
    if (!(id instanceof JsonString text)) {
      return NodeFactory.createURI(nodes.malformed("an @id or a @type stands for no IRI", 0, 0));
    }
    return text.getString().startsWith("_:")
        ? nodes.createBlankNode(null, text.getString().substring(2), 0, 0)
        : NodeFactory.createURI(iri(text.getString()));
  }

  private String iri(String expanded) {
    String fault = JsonStrings.fault(expanded);
    return fault == null ? JsonStrings.restore(expanded) : nodes.malformed(fault, 0, 0);
  }

  private Node blankNode() {
    return nodes.createBlankNode(null, 0, 0);
  }

  private static Node typed(String text, String datatype) {
    return NodeFactory.createLiteralDT(text, JenaTerms.datatype(datatype));
  }

  private static List<JsonValue> members(JsonValue value) {
    return value instanceof JsonArray array ? array : List.of(value);
  }

  private void emit(Node graph, Node subject, Node predicate, Node object) {
    output.quad(Quad.create(graph, subject, predicate, object));
  }

  private void dropped(String what) {
    output.dropped(new Fault(0, 0, what));
  }
}
