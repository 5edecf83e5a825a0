package dev.kindred.cypher.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.WatchedText;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Points;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Fields;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Numeric;
import dev.kindred.propertygraph.value.Value.Real;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.Value.Route;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Truth;
import dev.kindred.propertygraph.value.Value.Whole;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.term.Term;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The operators that need all of their operands.
final class Operators {
  private Operators() {}

  static Value apply(Operator operator, List<Value> operands, Evaluator context) {
    Value first = operands.isEmpty() ? Null.NULL : operands.getFirst();
    Value last = operands.isEmpty() ? Null.NULL : operands.getLast();
    return switch (operator) {
      case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
          Values.compare(operator.comparison(), first, last);
      case IS_NULL -> Truth.of(first.isNull());
      case IN ->
          last.isNull() ? last : contains(listed(last).as(Items.class, "IN"), first, context);
      case STARTS_WITH, ENDS_WITH, CONTAINS, MATCHES ->
          first instanceof Text(String text) && last instanceof Text(String part)
              ? Truth.of(search(operator, text, part, context))
              : Null.NULL;
      case LIST -> new Items(operands);
      case MAP -> {
        SortedMap<String, Value> fields = new TreeMap<>();
        for (int place = 0; place < operands.size(); place += 2) {
          fields.put(((Text) operands.get(place)).value(), operands.get(place + 1));
        }
        yield new Fields(fields);
      }
      case GROUP_KEY -> Values.key(first);
      case IS_TYPED -> Truth.of(TypeTests.holds(first, (Items) last));
      case IS_NORMALIZED ->
          first instanceof Text(String text)
              ? Truth.of(Normalizer.isNormalized(text, StringFunctions.form(operands)))
              : Null.NULL;
      default ->
          operands.contains(Null.NULL) ? Null.NULL : applyToValues(operator, operands, context);
    };
  }

  /// Applies an operator that gives null for null.
  private static Value applyToValues(Operator operator, List<Value> operands, Evaluator context) {
    Value first = operands.getFirst();
    Value last = operands.getLast();
    return switch (operator) {
      case NOT -> Truth.of(!first.as(Truth.class, "NOT").isTrue());
      case XOR ->
          Truth.of(
              operands.stream().filter(each -> each.as(Truth.class, "XOR").isTrue()).count() % 2
                  == 1);
      case ADD, CONCATENATE -> add(operator, first, last, context.evaluation());
      case SUBTRACT, MULTIPLY, DIVIDE, MODULO, POWER -> arithmetic(operator, first, last);
      case NEGATE ->
          first instanceof Real(double real)
              ? new Real(-real)
              : arithmetic(Operator.SUBTRACT, new Whole(0), first);
      case ONE_CHARACTER -> {
        if (ListFunctions.size(first.as(Text.class, "trim()")) != 1) {
          throw StatementException.argument("trim() takes one character. btrim() takes several");
        }
        yield first;
      }
      case PROPERTY ->
          switch (first) {
            case Value.Moment moment -> TemporalFields.of(moment, ((Text) last).value());
            case Value.Duration duration -> TemporalFields.of(duration, ((Text) last).value());
            case Value.Point point -> Points.field(point, ((Text) last).value());
            default -> field(first, last, context);
          };
      case INDEX ->
          listed(first) instanceof Items(List<Value> list)
              ? element(list, last.as(Whole.class, "A list's index").value())
              : field(first, last, context);
      case SLICE -> {
        List<Value> list = listed(first).as(Items.class, "A slice").values();
        int from = position(list, operands.get(1));
        yield new Items(list.subList(from, Math.max(from, position(list, last))));
      }
      case PROJECT -> {
        SortedMap<String, Value> fields = new TreeMap<>();
        operands.stream().skip(1).forEach(part -> fields.putAll(((Fields) part).values()));
        yield new Fields(fields);
      }
      case TYPE_NAME ->
          new Text(context.graph().schema().types().name((Term.Iri) ValueTerms.toTerm(first)));
      case RELATIONSHIP ->
          relationship(operands.stream().map(ValueTerms::toTerm).toList(), context.graph());
      case BETWEEN -> between(operands.stream().map(ValueTerms::toTerm).toList(), context);
      case PATH -> new Route((Node) first, relationships(operands.subList(1, operands.size())));
      case ALL_DIFFERENT -> {
        List<Relationship> all = relationships(operands);
        yield Truth.of(new HashSet<>(all).size() == all.size());
      }
      case AS_NODE -> first.as(Node.class, "A node pattern");
      case IS_RESOURCE -> Truth.of(first instanceof Node);
      case IS_NODE ->
          Truth.of(
              first instanceof Node(Term term)
                  && context.graph().nodeTest().test(context.graph().id(term)));
      default -> throw new IllegalArgumentException(operator.name());
    };
  }

  static List<Relationship> relationships(List<Value> parts) {
    return parts.stream()
        .flatMap(part -> part instanceof Items items ? items.values().stream() : Stream.of(part))
        .map(each -> each.as(Relationship.class, "A relationship pattern"))
        .toList();
  }

  /// The relationship of a subject, a predicate, an object, and perhaps a holder.
  static Relationship relationship(List<Term> terms, PropertyGraph graph) {
    Term.TripleTerm triple = new Term.TripleTerm(terms.get(0), terms.get(1), terms.get(2));
    return terms.size() == 3
        ? new Relationship(triple, null)
        : graph.relationship(triple, terms.get(3));
  }

  private static Value between(List<Term> terms, Evaluator context) {
    for (Term predicate : terms.subList(2, terms.size())) {
      for (int start = 0; start < 2; start++) {
        Term.TripleTerm triple =
            new Term.TripleTerm(terms.get(start), predicate, terms.get(1 - start));
        if (context.graph().contains(triple)) {
          return new Relationship(triple, null);
        }
      }
    }
    return Null.NULL;
  }

  private static Value contains(Items list, Value wanted, Evaluator context) {
    Value known = context.lookUp(wanted, list);
    if (known != null) {
      return known;
    }
    Value found = Truth.FALSE;
    for (Value element : list.values()) {
      Value equal = Values.equal(element, wanted);
      if (equal.isTrue()) {
        return equal;
      }
      found = equal.isNull() ? equal : found;
    }
    return found;
  }

  private static boolean search(Operator operator, String text, String part, Evaluator context) {
    return switch (operator) {
      case STARTS_WITH -> text.startsWith(part);
      case ENDS_WITH -> text.endsWith(part);
      case CONTAINS -> text.contains(part);
      default -> {
        try {
          yield context
              .pattern(part)
              .matcher(new WatchedText(text, context.evaluation()))
              .matches();
        } catch (PatternSyntaxException e) {
          throw new StatementException(
              StatementException.Reason.SEMANTIC,
              "'" + part + "' is not a regular expression: " + e.getDescription());
        } catch (StackOverflowError _) {
          throw StatementException.argument(
              "The regular expression '" + part + "' recurses too deeply on a long text");
        }
      }
    };
  }

  private static Value field(Value subject, Value key, Evaluator context) {
    subject
        .type()
        .require("Reading a property or an element", Type.MAP, Type.NODE, Type.RELATIONSHIP);
    String name = key.as(Text.class, "A key").value();
    return subject instanceof Entity entity
        ? context.graph().property(entity, name)
        : ((Fields) subject).values().getOrDefault(name, Null.NULL);
  }

  /// A byte array as the list of its integers, and any other value as it is.
  static Value listed(Value value) {
    return value instanceof Value.Bytes(byte[] bytes)
        ? Items.of(IntStream.range(0, bytes.length).mapToObj(place -> new Whole(bytes[place])))
        : value;
  }

  static Value element(List<Value> list, long index) {
    long place = index < 0 ? list.size() + index : index;
    return place >= 0 && place < list.size() ? list.get((int) place) : Null.NULL;
  }

  private static int position(List<Value> list, Value bound) {
    long index = bound.as(Whole.class, "A slice's bound").value();
    return Math.clamp(index < 0 ? list.size() + index : index, 0, list.size());
  }

  private static Value add(Operator operator, Value left, Value right, Evaluation evaluation) {
    if (operator == Operator.CONCATENATE
        && (left.type() != right.type() || !(left instanceof Text || left instanceof Items))) {
      throw StatementException.mismatch("|| after " + left.type().description(), right.type());
    }
    if (left instanceof Items || right instanceof Items) {
      evaluation.checkRoom(Values.bytes(left) + Values.bytes(right));
      return Items.of(
          Stream.of(left, right)
              .flatMap(
                  part -> part instanceof Items items ? items.values().stream() : Stream.of(part)));
    }
    if (left instanceof Text || right instanceof Text) {
      evaluation.checkRoom(Values.bytes(left) + Values.bytes(right));
      return new Text(Conversions.toText(left, "+") + Conversions.toText(right, "+"));
    }
    return arithmetic(operator, left, right);
  }

  static Value arithmetic(Operator operator, Value left, Value right) {
    if (left instanceof Whole(long first)
        && right instanceof Whole(long second)
        && operator != Operator.POWER) {
      try {
        return new Whole(
            switch (operator) {
              case ADD -> Math.addExact(first, second);
              case SUBTRACT -> Math.subtractExact(first, second);
              case MULTIPLY -> Math.multiplyExact(first, second);
              case DIVIDE -> Math.divideExact(first, second);
              default -> first % second;
            });
      } catch (ArithmeticException _) {
        throw new StatementException(
            StatementException.Reason.ARITHMETIC,
            first
                + " "
                + operator.symbol()
                + " "
                + second
                + (second == 0 ? " divides by zero" : " is too large for an integer"));
      }
    }
    if (left instanceof Value.Duration || right instanceof Value.Duration) {
      return TemporalArithmetic.apply(operator, left, right);
    }
    double first = left.as(Numeric.class, operator.symbol()).toDouble();
    double second = right.as(Numeric.class, operator.symbol()).toDouble();
    return new Real(
        switch (operator) {
          case ADD -> first + second;
          case SUBTRACT -> first - second;
          case MULTIPLY -> first * second;
          case DIVIDE -> first / second;
          case MODULO -> first % second;
          default -> Math.pow(first, second);
        });
  }
}
