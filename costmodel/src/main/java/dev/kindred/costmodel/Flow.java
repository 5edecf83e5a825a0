package dev.kindred.costmodel;

/// The rows that a step takes and gives, and the columns that it carries into each that it gives.
public record Flow(double input, double output, int width) {
  double copied() {
    return output * width;
  }
}
