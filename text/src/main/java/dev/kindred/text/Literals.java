package dev.kindred.text;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.LogByteSizeMergePolicy;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.store.Directory;

/// Literals as Lucene's documents, which keep the order in which they were added.
final class Literals {
  /// No language has this name, as Indonesian has `id`.
  private static final String ID = "literal";

  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u\\p{XDigit}{4}|.)");

  private Literals() {}

  static IndexWriter writer(Directory directory, Languages languages) throws IOException {
    return new IndexWriter(
        directory,
        new IndexWriterConfig(languages)
            .setOpenMode(IndexWriterConfig.OpenMode.CREATE)
            .setMergePolicy(new LogByteSizeMergePolicy())
            .setMergeScheduler(new SerialMergeScheduler())
            .setCommitOnClose(false)
            .setRAMBufferSizeMB(Math.clamp(Runtime.getRuntime().maxMemory() >> 25, 4, 96)));
  }

  /// Adds a term if it is a literal, and says whether it was.
  static boolean add(IndexWriter writer, Dictionary.Decoder decoder, long id) throws IOException {
    TermBuffer term = decoder.decode(id);
    if (term.tag() == TermBuffer.IRI || !(term.toTerm() instanceof Term.Literal literal)) {
      return false;
    }
    String tag = Languages.tag(literal.language());
    String own = Languages.field(tag);
    List<Field> fields = new ArrayList<>(4);
    fields.add(new NumericDocValuesField(ID, id));
    fields.add(new StringField(Languages.TAG, tag, Field.Store.NO));
    fields.add(new TextField(Languages.PLAIN, text(literal), Field.Store.NO));
    if (!own.equals(Languages.PLAIN)) {
      fields.add(new TextField(own, literal.lexicalForm(), Field.Store.NO));
    }
    writer.addDocument(fields);
    return true;
  }

  /// Cypher's lists are JSON, where the letter of an escape would join the word after it.
  private static String text(Term.Literal literal) {
    return literal.datatype().equals(Vocabulary.COMPOSITE)
        ? ESCAPE.matcher(literal.lexicalForm()).replaceAll(" ")
        : literal.lexicalForm();
  }

  /// The id of each document's literal.
  static long[] ids(IndexReader reader) throws IOException {
    long[] ids = new long[reader.maxDoc()];
    for (LeafReaderContext leaf : reader.leaves()) {
      NumericDocValues values = DocValues.getNumeric(leaf.reader(), ID);
      while (values.nextDoc() != NumericDocValues.NO_MORE_DOCS) {
        ids[leaf.docBase + values.docID()] = values.longValue();
      }
    }
    return ids;
  }
}
