package dev.kindred.profiler;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/// Some q-errors: the factors, never less than one, by which estimates miss.
public final class Errors {
  private final List<Double> values = new ArrayList<>();

  /// The factor between an estimate and the truth, each counted as at least one.
  public static double between(double estimate, double actual) {
    double ratio = Math.max(1, estimate) / Math.max(1, actual);
    return Math.max(ratio, 1 / ratio);
  }

  public void add(double estimate, double actual) {
    values.add(between(estimate, actual));
  }

  public void addAll(Errors other) {
    values.addAll(other.values);
  }

  public int count() {
    return values.size();
  }

  /// The error that a share of them do not exceed, or NaN if there are none.
  public double quantile(double share) {
    if (values.isEmpty()) {
      return Double.NaN;
    }
    Collections.sort(values);
    return values.get(Math.max(0, (int) Math.ceil(share * values.size()) - 1));
  }

  public double median() {
    return quantile(0.5);
  }
}
