package dev.kindred.store.graph;

import dev.kindred.store.term.TermBuffer;

/// Decodes terms and looks them up again. Each part has its own decoder and remembers its last
/// term, since neighbouring triples mostly share their subject and predicate.
final class SpelledTriples implements TripleTerms {
  private final Dictionary dictionary;
  private final Dictionary.Decoder[] decoders;
  private final TermBuffer buffer = new TermBuffer();
  private final TermBuffer[] lastParts = {new TermBuffer(), new TermBuffer(), new TermBuffer()};
  private final long[] lastIds = new long[3];

  SpelledTriples(Dictionary dictionary) {
    this.dictionary = dictionary;
    this.decoders =
        new Dictionary.Decoder[] {dictionary.decoder(), dictionary.decoder(), dictionary.decoder()};
  }

  @Override
  public long find(long subject, long predicate, long object) {
    buffer.start(TermBuffer.TRIPLE);
    buffer.appendPart(decoders[0].decode(subject));
    buffer.appendPart(decoders[1].decode(predicate));
    buffer.appendPart(decoders[2].decode(object));
    return dictionary.find(buffer);
  }

  @Override
  public boolean split(long id, long[] parts) {
    TermBuffer triple = decoders[0].decode(id);
    if (triple.tag() != TermBuffer.TRIPLE) {
      return false;
    }
    for (int part = 0; part < 3; part++) {
      triple.copyPart(part, buffer);
      if (!buffer.isSameAs(lastParts[part])) {
        lastParts[part].set(buffer);
        lastIds[part] = dictionary.find(buffer);
      }
      parts[part] = lastIds[part];
      if (parts[part] == Dictionary.NONE) {
        return false;
      }
    }
    return true;
  }
}
