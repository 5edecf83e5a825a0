package dev.kindred.sparql.input;

import com.apicatalog.jsonld.JsonLdError;
import com.apicatalog.jsonld.JsonLdOptions;
import com.apicatalog.jsonld.document.JsonDocument;
import com.apicatalog.jsonld.processor.ExpansionProcessor;
import com.apicatalog.jsonld.uri.UriValidationPolicy;
import dev.kindred.formats.text.Decoding;
import dev.kindred.formats.text.Fault;
import dev.kindred.store.KindredException;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonStructure;
import jakarta.json.JsonValue;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/// Reads JSON-LD, fetching a remote context only where that is allowed.
///
/// The standard drops what it cannot turn into RDF, and says nothing. So Titanium only expands the
/// document here, and whatever is lost on the way is either refused or counted.
final class JsonLd {
  /// Keywords that expansion ignores outside a context.
  private static final Set<String> CONTEXT_KEYWORDS =
      Set.of(
          "@base",
          "@container",
          "@import",
          "@prefix",
          "@propagate",
          "@protected",
          "@version",
          "@vocab");

  private final Document document;
  private final JenaParser output;
  private final JsonTree trees;
  private final List<Fault> refusals = new ArrayList<>();

  private JsonLd(Document document, JenaParser output) {
    this.document = document;
    this.output = output;
    this.trees = new JsonTree(document.options().maxNesting(), output::dropped);
  }

  static void parse(InputStream input, Document document, NodeMaker nodes, JenaParser output) {
    JsonLd reader = new JsonLd(document, output);
    JsonStructure json = reader.trees.read(input, document.options().lenient());
    if (json != null) {
      JsonArray expanded = reader.expand(json);
      reader.countIgnored(json, true);
      reader.declarePrefixes(json);
      new JsonLdQuads(nodes, output).write(expanded);
    }
  }

  private JsonArray expand(JsonStructure json) {
    JsonLdOptions options = new JsonLdOptions();
    options.setUriValidation(UriValidationPolicy.SchemeOnly);
    options.setUndefinedTermsPolicy(JsonLdOptions.ProcessingPolicy.Warn);
    options.setDocumentLoader((url, _) -> fetchContext(JsonStrings.restore(url.toString())));
    try {
      options.setBase(new URI(JsonStrings.protectBase(document.base())));
      return TitaniumLog.divert(
          key -> dropped("the key \"" + JsonStrings.restore(key) + "\", which no context maps"),
          () -> ExpansionProcessor.expand(JsonDocument.of(json), options, false));
    } catch (URISyntaxException _) {
      throw new Fault(0, 0, "JSON-LD cannot have the base <" + document.base() + ">");
    } catch (JsonLdError e) {
      throw refusals.isEmpty()
          ? new Fault(0, 0, JsonStrings.restore(Objects.toString(e.getMessage(), e.toString())))
          : refusals.getFirst();
    }
  }

  private JsonDocument fetchContext(String url) {
    try {
      byte[] bytes =
          document
              .options()
              .fetcher()
              .fetch(
                  url,
                  "application/ld+json, application/json",
                  null,
                  () -> {},
                  (body, _, _) ->
                      Decoding.toUtf8(body).readNBytes(document.options().maxTermBytes()));
      JsonStructure context = trees.read(new ByteArrayInputStream(bytes), false);
      return JsonDocument.of(context == null ? JsonValue.EMPTY_JSON_OBJECT : context);
    } catch (KindredException e) {
      refusals.add(new Fault(0, 0, "the JSON-LD context is remote. " + e.getMessage()));
    } catch (Fault fault) {
      refusals.add(new Fault(0, 0, fault.describe("the JSON-LD context " + url)));
    }
    throw refusals.getLast();
  }

  /// Counts what expansion has left out without a word in its log.
  ///
  /// @param floating whether the value stands where only a node means anything
  private void countIgnored(JsonValue value, boolean floating) {
    if (value instanceof JsonArray array) {
      array.forEach(member -> countIgnored(member, floating));
    } else if (value instanceof JsonObject object) {
      object.forEach(
          (key, member) -> {
            String meaning = trees.keyword(key);
            if (CONTEXT_KEYWORDS.contains(meaning)) {
              dropped("the key \"" + meaning + "\", which belongs in a context");
            } else if (meaning.equals("@language") && object.size() == 1) {
              dropped("a @language without a @value");
            } else if (floating && (meaning.equals("@value") || meaning.equals("@list"))) {
              dropped("a " + meaning + " that belongs to no property");
            } else if (!meaning.equals("@context") && !meaning.equals("@value")) {
              countIgnored(
                  member, meaning.equals("@graph") || (floating && meaning.equals("@set")));
            }
          });
    } else if (floating && value.getValueType() != JsonValue.ValueType.NULL) {
      dropped("a value that belongs to no property");
    }
  }

  /// Takes the outermost contexts' terms for prefixes, where they end as a namespace does.
  private void declarePrefixes(JsonValue value) {
    if (value instanceof JsonArray array) {
      array.forEach(this::declarePrefixes);
    } else if (value instanceof JsonObject object) {
      JsonValue context = object.getOrDefault("@context", JsonValue.NULL);
      for (JsonValue each : context instanceof JsonArray array ? array : List.of(context)) {
        if (each instanceof JsonObject terms) {
          terms.forEach(
              (term, definition) -> {
                String iri =
                    definition instanceof JsonString text
                        ? JsonStrings.restore(text.getString())
                        : "";
                if (JsonStrings.isNamespace(iri) && !isCompact(iri, terms)) {
                  output.prefix(term.equals("@vocab") ? "" : term, iri);
                }
              });
        }
      }
    }
  }

  private static boolean isCompact(String iri, JsonObject terms) {
    int colon = iri.indexOf(':');
    return colon > 0
        && terms.containsKey(iri.substring(0, colon))
        && !iri.startsWith("//", colon + 1);
  }

  private void dropped(String what) {
    output.dropped(new Fault(0, 0, what));
  }
}
