package dev.kindred.sparql.embedded;

import dev.kindred.sparql.function.Host;
import java.io.InputStream;
import java.io.Reader;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.atlas.web.ContentType;
import org.apache.jena.query.Syntax;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParserRegistry;
import org.apache.jena.riot.ReaderRIOT;
import org.apache.jena.riot.ReaderRIOTFactory;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.system.StreamRDFWrapper;
import org.apache.jena.sparql.core.Prologue;
import org.apache.jena.sparql.engine.QueryEngineRegistry;
import org.apache.jena.sparql.lang.UpdateParser;
import org.apache.jena.sparql.lang.UpdateParserFactory;
import org.apache.jena.sparql.lang.UpdateParserRegistry;
import org.apache.jena.sparql.modify.UpdateEngineRegistry;
import org.apache.jena.sparql.modify.UpdateSink;
import org.apache.jena.sparql.util.Context;

/// What Jena must be told once for the whole JVM, because it looks these up in global registries.
/// None of it changes what happens to any other dataset.
final class JenaHooks {
  private JenaHooks() {}

  static void install() {
    QueryEngineRegistry.addFactory(new StoreQueryEngine());
    UpdateEngineRegistry.addFactory(new StoreUpdateEngine.Factory());
    // A dataset is told of each statement that a parser reads, but not of the start or the end.
    Set<Lang> languages = new HashSet<>(RDFParserRegistry.registeredLangTriples());
    languages.addAll(RDFParserRegistry.registeredLangQuads());
    languages.forEach(JenaHooks::bracketReader);
    List.of(Syntax.syntaxSPARQL_11, Syntax.syntaxSPARQL_12, Syntax.syntaxARQ)
        .forEach(JenaHooks::bracketUpdateParser);
  }

  private static void bracketReader(Lang language) {
    ReaderRIOTFactory plain = RDFParserRegistry.getFactory(language);
    if (plain == null) {
      return;
    }
    ReaderRIOTFactory bracketed = (lang, profile) -> new WholeReader(plain.create(lang, profile));
    if (RDFParserRegistry.isTriples(language)) {
      RDFParserRegistry.registerLangTriples(language, bracketed);
    } else {
      RDFParserRegistry.registerLangQuads(language, bracketed);
    }
  }

  private record WholeReader(ReaderRIOT plain) implements ReaderRIOT {
    @Override
    public void read(
        InputStream input, String base, ContentType type, StreamRDF output, Context context) {
      bracket(output, () -> plain.read(input, base, type, output, context));
    }

    @Override
    public void read(
        Reader input, String base, ContentType type, StreamRDF output, Context context) {
      bracket(output, () -> plain.read(input, base, type, output, context));
    }

    /// A program's own sink may want each of its changes committed as it makes it.
    private static void bracket(StreamRDF output, Runnable reading) {
      StreamRDF sink = output;
      while (sink instanceof StreamRDFWrapper wrapper && Host.isJenas(sink)) {
        sink = wrapper.get();
      }
      if (sink != null && Host.isJenas(sink)) {
        CompoundCall.run(reading);
      } else {
        reading.run();
      }
    }
  }

  /// `UpdateAction.parseExecute` runs each operation as it is parsed, and closes the engine's sink
  /// in the same way whether or not the rest could be parsed.
  private static void bracketUpdateParser(Syntax syntax) {
    UpdateParserFactory plain = UpdateParserRegistry.findFactory(syntax);
    UpdateParserRegistry.addFactory(
        syntax,
        new UpdateParserFactory() {
          @Override
          public boolean accept(Syntax wanted) {
            return plain.accept(wanted);
          }

          @Override
          public UpdateParser create(Syntax wanted) {
            return new UpdateParser() {
              @Override
              protected void executeParse(UpdateSink sink, Prologue prologue, Reader text) {
                CompoundCall.run(() -> plain.create(wanted).parse(sink, prologue, text));
              }
            };
          }
        });
  }
}
