package dev.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.KnownPrefixes;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.StoreBusyException;
import dev.kindred.store.Transaction;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Metadata;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermCheck;
import dev.kindred.text.TextChoices;
import dev.kindred.text.TextIndex;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "text",
    description = "Choose the predicates whose text can be searched, and index them.",
    footer = "%nExample: kindred text db add rdfs:label rdfs:comment")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TextCommand extends StoreCommand {
  @Parameters(index = "1", paramLabel = "ACTION", description = "add, drop or list.")
  private String action;

  @Parameters(
      index = "2..*",
      paramLabel = "PREDICATE",
      description = "An IRI, or a prefixed name such as rdfs:label.")
  private List<String> names = new ArrayList<>();

  @Override
  void run(Database database, Terminal terminal) throws IOException {
    if (action.equals("list") && names.isEmpty()) {
      list(database.store(), terminal);
    } else if ((action.equals("add") || action.equals("drop")) && !names.isEmpty()) {
      change(database.store(), terminal);
      try (Snapshot snapshot = database.snapshot()) {
        TextIndex.of(snapshot.graph(), new QueryControl()).prepare();
        int count = TextChoices.predicates(snapshot.graph().metadata()).size();
        terminal
            .err()
            .println(count + (count == 1 ? " predicate is" : " predicates are") + " indexed.");
      } catch (KindredException e) {
        throw new KindredException("The choice is saved, but " + notBuilt(e), e);
      }
    } else {
      throw new KindredException(
          "After the store, write add PREDICATE..., drop PREDICATE... or list");
    }
  }

  /// Builds the index of a store's new files now, so that the first search need not. The files are
  /// committed whatever becomes of it, so a failure is only a warning.
  static void reindex(Store store, Terminal terminal) {
    try (Snapshot snapshot = store.snapshot()) {
      if (!TextChoices.predicates(snapshot.graph().metadata()).isEmpty()) {
        TextIndex.of(snapshot.graph(), new QueryControl()).prepare();
      }
    } catch (KindredException | OutOfMemoryError e) {
      terminal.err().println("Warning: the data is saved, but " + notBuilt(e));
    }
  }

  private static String notBuilt(Throwable cause) {
    return "the text index was not built, and the next search tries again. " + cause.getMessage();
  }

  private static void list(Store store, Terminal terminal) throws IOException {
    try (Snapshot snapshot = store.snapshot()) {
      Metadata metadata = snapshot.graph().metadata();
      for (String iri : TextChoices.predicates(metadata)) {
        String users = users(metadata, iri);
        terminal
            .out()
            .write(
                ("<" + iri + ">" + (users.isEmpty() ? "" : "\t" + users) + "\n").getBytes(UTF_8));
      }
    }
    terminal.out().flush();
  }

  private void change(Store store, Terminal terminal) {
    try (Transaction transaction = store.begin()) {
      Metadata metadata = transaction.graph().metadata();
      for (String name : names) {
        String iri = resolve(name, metadata);
        String users = users(metadata, iri);
        if (action.equals("add")) {
          TextChoices.add(transaction, iri);
          if (transaction.graph().dictionary().find(new Term.Iri(iri)) == Dictionary.NONE) {
            terminal.err().println("No triple has <" + iri + "> yet.");
          }
        } else if (TextChoices.direct(metadata).contains(iri)) {
          TextChoices.drop(transaction, iri);
        } else {
          throw new KindredException(
              "<"
                  + iri
                  + "> is "
                  + (users.isEmpty()
                      ? "not indexed"
                      : "indexed only for " + users + ", which Cypher's DROP INDEX removes"));
        }
      }
      transaction.commit();
    } catch (StoreBusyException e) {
      throw new KindredException(
          e.getMessage()
              + "\nA running server takes Cypher's CREATE FULLTEXT INDEX and DROP INDEX, which use the same index.",
          e);
    }
  }

  /// The names of Cypher's indexes that hold a predicate.
  private static String users(Metadata metadata, String iri) {
    return TextChoices.named(metadata).stream()
        .filter(choice -> choice.predicates().contains(iri))
        .map(TextChoices.Named::name)
        .collect(Collectors.joining(", "));
  }

  private static String resolve(String name, Metadata metadata) {
    String iri = name;
    int colon = name.indexOf(':');
    if (name.startsWith("<") && name.endsWith(">")) {
      iri = name.substring(1, name.length() - 1);
    } else if (colon >= 0 && !name.startsWith("//", colon + 1) && !name.startsWith("urn:")) {
      String prefix = name.substring(0, colon);
      String namespace = KnownPrefixes.namespace(prefix, metadata.prefixes());
      if (namespace == null) {
        throw new KindredException(
            "The store has no prefix "
                + prefix
                + ":, so write the whole IRI of "
                + name
                + " between < and >");
      }
      iri = namespace + name.substring(colon + 1);
    }
    if (!TermCheck.isIri(iri) || !TermCheck.hasScheme(iri)) {
      throw new KindredException(name + " is neither an absolute IRI nor a prefixed name");
    }
    return iri;
  }
}
