package dev.kindred.algebra;

/// Text that sees cancellation as it is read, however badly a regular expression backtracks on it.
public final class WatchedText implements CharSequence {
  private final String text;
  private final Evaluation evaluation;
  private int reads;

  public WatchedText(String text, Evaluation evaluation) {
    this.text = text;
    this.evaluation = evaluation;
  }

  @Override
  public char charAt(int index) {
    if ((++reads & 0x3FFF) == 0) {
      evaluation.checkCancelled();
    }
    return text.charAt(index);
  }

  @Override
  public int length() {
    return text.length();
  }

  @Override
  public CharSequence subSequence(int start, int end) {
    return text.substring(start, end);
  }

  @Override
  public String toString() {
    return text;
  }
}
