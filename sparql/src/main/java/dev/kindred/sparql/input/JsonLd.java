package dev.kindred.sparql.input;

import com.apicatalog.jsonld.JsonLdOptions;
import com.apicatalog.jsonld.document.JsonDocument;
import com.apicatalog.jsonld.uri.UriValidationPolicy;
import dev.kindred.store.KindredException;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.lang.LangJSONLD11;
import org.apache.jena.sparql.util.Context;

/// Reads JSON-LD, fetching a remote context only where that is allowed.
final class JsonLd {
  private JsonLd() {}

  static void parse(InputStream input, Document document, NodeMaker nodes, JenaParser output) {
    List<KindredException> refusals = new ArrayList<>();
    JsonLdOptions options = new JsonLdOptions();
    // Titanium would drop a statement with a malformed IRI and say nothing.
    options.setUriValidation(UriValidationPolicy.SchemeOnly);
    options.setDocumentLoader(
        (url, _) -> {
          try {
            byte[] context =
                document
                    .options()
                    .fetcher()
                    .fetch(
                        url.toString(),
                        "application/ld+json, application/json",
                        null,
                        () -> {},
                        (body, _, _) -> body.readNBytes(document.options().maxTermBytes()));
            return JsonDocument.of(new ByteArrayInputStream(context));
          } catch (KindredException e) {
            refusals.add(e);
            throw e;
          }
        });
    Context context = new Context().set(LangJSONLD11.JSONLD_OPTIONS, options);
    Depth depth = new Depth(document.options().maxNesting());
    StrictText text = new StrictText(input, 1 << 13, depth);
    try {
      new LangJSONLD11(Lang.JSONLD11, nodes, output)
          .read(text, document.base(), null, output, context);
    } catch (RuntimeException e) {
      text.repeatFault();
      if (!refusals.isEmpty()) {
        throw new Fault(0, 0, "the JSON-LD context is remote. " + refusals.getFirst().getMessage());
      }
      if (depth.sawText) {
        throw e;
      }
    }
  }

  /// Counts the brackets that are open.
  private static final class Depth implements StrictText.Watcher {
    private final int limit;
    private int depth;
    private boolean inString;
    private boolean escaped;
    private boolean sawText;

    Depth(int limit) {
      this.limit = limit;
    }

    @Override
    public void see(char character, long line, long column) {
      if (inString) {
        inString = escaped || character != '"';
        escaped = !escaped && character == '\\';
      } else if (!Character.isWhitespace(character)) {
        if (sawText && depth == 0) {
          throw new Fault(line, column, "there is more text after the JSON document");
        }
        sawText = true;
        inString = character == '"';
        depth +=
            character == '{' || character == '['
                ? 1
                : character == '}' || character == ']' ? -1 : 0;
        if (depth > limit) {
          throw Fault.nestedTooDeeply(line, column, limit);
        }
      }
    }
  }
}
