package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.QuadSink;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.Supplier;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.util.IsoMatcher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonLdTest {
  private static final String BASE = "http://base/my%20files/doc";

  private RdfReader reader;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'@context':{'@vocab':'urn:','id':'@id'},'id':'urn:a','@type':['T','_:t'],'p':[1,1.0,1.5,2e30,true,'', '@me',null,{'q':{'@id':'_:t'}}]}",
        "{'@context':{'l':{'@id':'urn:l','@container':'@list'}},'l':[1,[],[2,{'urn:p':3}]]}",
        "{'@context':{'r':{'@reverse':'urn:p'}},'@id':'urn:a','r':{'@id':'urn:b','urn:q':1},'@included':[{'@id':'urn:c','urn:q':2}]}",
        "{'@id':'urn:g','urn:p':1,'@graph':[{'@id':'urn:a','urn:p':{'@graph':{'urn:q':2}}}]}",
        "{'@context':{'j':{'@id':'urn:j','@type':'@json'}},'j':{'b c':[1.50,'','%',null],'a':'\\n\uA66E'}}",
        "{'@context':{'@language':'EN-us','m':{'@id':'urn:m','@container':'@language'}},'urn:p':'a b','m':{'de':'c'}}",
        "{'@context':{'@base':'http://e/a/b','@vocab':'','r':{'@type':'@id'}},'@id':'','r':['../d','#e','?f'],'p':{'@value':5,'@type':'t'}}",
        "{'urn:p':[{'@value':5,'@type':'http://www.w3.org/2001/XMLSchema#double'},{'@set':[{'@value':false,'@type':'urn:t'}]}]}"
      })
  void givesTheQuadsThatJenaDoes(String json) {
    String text = json.replace('\'', '"');
    DatasetGraph expected = RDFParser.fromString(text, Lang.JSONLD).toDatasetGraph();
    try (TestStore store = new TestStore()) {
      store.load(1000, sinks -> read(text, sinks));
      assertThat(IsoMatcher.isomorphic(store.quads(), expected))
          .as(() -> store.quads().stream().toList() + " expected " + expected.stream().toList())
          .isTrue();
    }
    assertThat(reader.report().warnings()).isEmpty();
  }

  @Test
  void keepsEscapesInIrisAndDirections() {
    assertThat(read("{'@id':'a%2Fb','urn:p':{'@value':'x','@language':'ar','@direction':'rtl'}}"))
        .containsExactly("<http://base/my%20files/a%2Fb> <urn:p> \"x\"@ar--rtl");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'name':'x'",
        "'@name':'x'",
        "'_:p':'x'",
        "'my_prefix:p':'x'",
        "'@vocab':'urn:'",
        "'@language':'en'",
        "'@index':'i'",
        "'urn:q':{'@language':'en'}",
        "'urn:p':'earlier'",
        "'@graph':['x']",
        "'@graph':[{'@value':'x'}]",
        "'@context':{'all':'@graph'},'all':[{'@list':[1]}]",
        "'@context':{'@direction':'rtl'}"
      })
  void countsWhatItLeavesOut(String part) {
    assertThat(read("{'@id':'urn:a'," + part + ",'urn:p':'kept'}"))
        .containsExactly("<urn:a> <urn:p> \"kept\"");
    assertThat(reader.report().warnings())
        .singleElement()
        .asString()
        .startsWith("1 part(s) of JSON-LD left out");
  }

  @Test
  void namesWhatIsNotJson() {
    assertThatThrownBy(() -> read("// a note\n{}")).hasMessageContaining("must start with { or [");
    assertThatThrownBy(() -> read("{'urn:p':NaN}")).hasMessageContaining("character 'N'");
    assertThatThrownBy(() -> read("{'urn:p':'x")).hasMessageContaining("end of text");
  }

  @Test
  void theLibraryLogsNothingAndCannotBeSilencedIntoLosingData() {
    Logger library = Logger.getLogger("com.apicatalog");
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    Handler handler = new StreamHandler(log, new SimpleFormatter());
    library.addHandler(handler);
    try {
      for (Level level : List.of(Level.WARNING, Level.OFF)) {
        library.setLevel(level);
        read("{'@context':{'@language':'en_US','@odd':'urn:x'},'name':1,'@other':2}");
        assertThat(reader.report().warnings()).singleElement().asString().startsWith("2 ");
      }
      handler.flush();
      assertThat(log.size()).isZero();
    } finally {
      library.removeHandler(handler);
      library.setLevel(null);
    }
  }

  private List<String> read(String json) {
    Collected sink = new Collected();
    read(json.replace('\'', '"'), () -> sink);
    return sink.quads;
  }

  private void read(String text, Supplier<QuadSink> sinks) {
    reader = new RdfReader(ReadOptions.defaults().withSource(null, BASE, null), sinks);
    reader.read(new ByteArrayInputStream(text.getBytes(UTF_8)), "input", RdfFormat.JSONLD);
  }
}
