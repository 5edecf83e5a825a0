package dev.kindred.profiler;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.PhysicalPlan;
import dev.kindred.enumerator.physical.Pipeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Fits prices to timed plans, by least squares on the logarithms of predicted and actual time.
///
/// Logarithms make a short plan's error count as much as a long one's, and keep prices positive. A
/// weak pull toward the defaults settles the prices that the plans say little about.
public final class PriceFit {
  private static final int TERMS = CostTerm.values().length;
  private static final int PRICES = Operator.values().length * TERMS;
  private static final double PULL = 0.15;
  private static final int ROUNDS = 400;

  private PriceFit() {}

  /// A plan's total amount of each operator's each term.
  static double[] amounts(PhysicalPlan plan) {
    List<Work> all = new ArrayList<>(List.of(plan.output()));
    Pipeline.visit(plan.pipeline().steps(), true, step -> all.addAll(step.work()));
    return amounts(all);
  }

  public static double[] amounts(List<Work> all) {
    double[] amounts = new double[PRICES];
    for (Work work : all) {
      for (CostTerm term : CostTerm.values()) {
        amounts[work.operator().ordinal() * TERMS + term.ordinal()] += work.amount(term);
      }
    }
    return amounts;
  }

  /// The prices, by operator and term, under which the amounts best predict the times.
  public static double[][] fit(List<double[]> amounts, double[] nanos) {
    Coefficients defaults = Coefficients.defaults();
    double[] start = new double[PRICES];
    Arrays.setAll(
        start,
        index ->
            defaults.price(Operator.values()[index / TERMS], CostTerm.values()[index % TERMS]));
    double[] prices = fit(start, amounts, new double[nanos.length], nanos, PULL);
    double[][] table = new double[Operator.values().length][];
    Arrays.setAll(
        table, operator -> Arrays.copyOfRange(prices, operator * TERMS, (operator + 1) * TERMS));
    return table;
  }

  /// The prices, sought from `start`, under which the amounts best predict what each time has
  /// beyond its `known` part. The pull toward the start weighs as much as `pull` plans.
  static double[] fit(
      double[] start, List<double[]> amounts, double[] known, double[] nanos, double pull) {
    double[] prices = start.clone();
    for (int round = 0; round < ROUNDS; round++) {
      double[] slopes = new double[prices.length];
      double[] weights = new double[prices.length];
      for (int plan = 0; plan < nanos.length; plan++) {
        double[] amount = amounts.get(plan);
        double predicted = known[plan] + total(prices, amount);
        // A plan that was disturbed while it ran must not drag the fit along.
        double error = Math.clamp(Math.log(nanos[plan] / predicted), -0.5, 0.5);
        for (int index = 0; index < prices.length; index++) {
          double share = prices[index] * amount[index] / predicted;
          slopes[index] += share * error;
          weights[index] += share;
        }
      }
      for (int index = 0; index < prices.length; index++) {
        if (prices[index] > 0) {
          double back = pull * Math.log(start[index] / prices[index]);
          prices[index] *= Math.exp((slopes[index] + back) / (weights[index] + pull));
        }
      }
    }
    return prices;
  }

  private static double total(double[] prices, double[] amounts) {
    double total = 0;
    for (int index = 0; index < prices.length; index++) {
      total += prices[index] * amounts[index];
    }
    return total;
  }
}
