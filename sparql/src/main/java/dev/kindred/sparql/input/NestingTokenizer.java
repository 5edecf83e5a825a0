package dev.kindred.sparql.input;

import dev.kindred.formats.text.Fault;
import org.apache.jena.riot.tokens.Token;
import org.apache.jena.riot.tokens.Tokenizer;

/// Stops at brackets nested too deeply, before Jena's recursive parser overflows its stack.
final class NestingTokenizer implements Tokenizer {
  private final Tokenizer tokens;
  private final int limit;
  private final Runnable onToken;
  private int depth;

  NestingTokenizer(Tokenizer tokens, int limit, Runnable onToken) {
    this.tokens = tokens;
    this.limit = limit;
    this.onToken = onToken;
  }

  @Override
  public Token next() {
    Token token = tokens.next();
    onToken.run();
    depth +=
        switch (token.getType()) {
          case LBRACKET, LPAREN, LT2, L_TRIPLE, L_ANN -> 1;
          case RBRACKET, RPAREN, GT2, R_TRIPLE, R_ANN -> -1;
          default -> 0;
        };
    if (depth > limit) {
      throw Fault.nestedTooDeeply(token.getLine(), token.getColumn(), limit);
    }
    return token;
  }

  @Override
  public boolean hasNext() {
    return tokens.hasNext();
  }

  @Override
  public Token peek() {
    return tokens.peek();
  }

  @Override
  public boolean eof() {
    return tokens.eof();
  }

  @Override
  public long getLine() {
    return tokens.getLine();
  }

  @Override
  public long getColumn() {
    return tokens.getColumn();
  }

  @Override
  public void close() {
    tokens.close();
  }
}
