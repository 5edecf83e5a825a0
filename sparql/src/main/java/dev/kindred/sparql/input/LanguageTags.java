package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.term.TermBuffer;
import java.util.HashMap;
import java.util.Map;
import org.apache.jena.graph.NodeFactory;

/// Reads ordinary language tags for one thread, and gives them the case that Jena would.
final class LanguageTags {
  private static final int MOST = 4096;

  private final Map<String, byte[]> known = new HashMap<>();

  /// Appends what comes before the text of a literal whose tag is at `start`. Returns where the tag
  /// ends, or [LineParser#DECLINED].
  int append(byte[] text, int start, TermBuffer term) {
    int end = TermBytes.scan(text, start, TermBytes.LABEL);
    String written = new String(text, start, end - start, UTF_8);
    byte[] tag = known.get(written);
    if (tag == null) {
      if (known.size() > MOST || !written.matches("[a-zA-Z]{2,8}(-[a-zA-Z0-9]{2,8}){0,4}")) {
        return LineParser.DECLINED;
      }
      JenaTerms.awaitJena();
      tag = NodeFactory.createLiteralLang("", written).getLiteralLanguage().getBytes(UTF_8);
      known.put(written, tag);
    }
    TermBytes.qualify(TermBuffer.TAGGED, tag, 0, tag.length, term);
    return end;
  }
}
