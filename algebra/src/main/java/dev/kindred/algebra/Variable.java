package dev.kindred.algebra;

/// A variable. One name means one variable in a whole [Query], so front ends rename those that a
/// subquery hides.
public record Variable(String name) implements Operand {
  @Override
  public String toString() {
    return "?" + name;
  }
}
