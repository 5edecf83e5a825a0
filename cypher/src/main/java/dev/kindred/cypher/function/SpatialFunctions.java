package dev.kindred.cypher.function;

import dev.kindred.propertygraph.value.Points;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Numeric;
import dev.kindred.propertygraph.value.Value.Point;
import dev.kindred.propertygraph.value.Value.Real;
import dev.kindred.propertygraph.value.Value.Truth;
import java.util.List;
import java.util.Map;

/// The functions of points and of vectors.
final class SpatialFunctions {
  /// The radius of the sphere on which Neo4j measures.
  private static final double EARTH_METRES = 6_378_140;

  private SpatialFunctions() {}

  static void addTo(Library library) {
    library.category("Spatial");
    library.add(
        "point(fields :: MAP | NODE | RELATIONSHIP) :: POINT",
        "The point of x and y, or of latitude and longitude, and perhaps of z or height.",
        (given, context) -> {
          Map<String, Value> fields = Functions.properties(given.getFirst(), context).values();
          return fields.containsValue(Null.NULL) ? Null.NULL : Points.of(fields);
        });
    library.add(
        "point.distance(from :: ANY, to :: ANY) :: FLOAT",
        "The distance between two points of one system, in metres on the Earth.",
        (given, _) ->
            areAlike(given)
                ? new Real(distance((Point) given.get(0), (Point) given.get(1)))
                : Null.NULL);
    library.add(
        "point.withinBBox(point :: ANY, lowerLeft :: ANY, upperRight :: ANY) :: BOOLEAN",
        "Whether a point lies in a box or on its edge.",
        (given, _) ->
            areAlike(given)
                ? Truth.of(
                    isWithin((Point) given.get(0), (Point) given.get(1), (Point) given.get(2)))
                : Null.NULL);

    library.category("Vector");
    library.add(
        "vector.similarity.cosine(a :: LIST<FLOAT>, b :: LIST<FLOAT>) :: FLOAT",
        "How alike two vectors' directions are, from 0 to 1.",
        (given, _) -> similarity(given, true));
    library.add(
        "vector.similarity.euclidean(a :: LIST<FLOAT>, b :: LIST<FLOAT>) :: FLOAT",
        "How near two vectors are, from 0 to 1.",
        (given, _) -> similarity(given, false));
  }

  private static boolean areAlike(List<Value> values) {
    return values.getFirst() instanceof Point first
        && values.stream()
            .allMatch(each -> each instanceof Point point && point.srid() == first.srid());
  }

  private static double distance(Point from, Point to) {
    List<Double> first = from.coordinates();
    List<Double> second = to.coordinates();
    double rise = first.size() > 2 ? second.get(2) - first.get(2) : 0;
    if (!from.crs().isGeographic()) {
      return Math.sqrt(
          square(second.get(0) - first.get(0))
              + square(second.get(1) - first.get(1))
              + square(rise));
    }
    double fromLatitude = Math.toRadians(first.get(1));
    double toLatitude = Math.toRadians(second.get(1));
    double across = Math.toRadians(second.get(0)) - Math.toRadians(first.get(0));
    double haversine =
        Math.min(
            1,
            square(Math.sin((toLatitude - fromLatitude) / 2))
                + Math.cos(fromLatitude) * Math.cos(toLatitude) * square(Math.sin(across / 2)));
    double angle = 2 * Math.atan2(Math.sqrt(haversine), Math.sqrt(1 - haversine));
    return first.size() > 2
        ? Math.sqrt(
            square((EARTH_METRES + (first.get(2) + second.get(2)) / 2) * angle) + square(rise))
        : EARTH_METRES * angle;
  }

  private static boolean isWithin(Point point, Point lowerLeft, Point upperRight) {
    for (int axis = 0; axis < point.coordinates().size(); axis++) {
      double value = point.coordinates().get(axis);
      double least = lowerLeft.coordinates().get(axis);
      double most = upperRight.coordinates().get(axis);
      boolean crossesDateLine = axis == 0 && point.crs().isGeographic() && least > most;
      if (crossesDateLine ? value < least && value > most : value < least || value > most) {
        return false;
      }
    }
    return true;
  }

  /// Vectors have single precision, as in Neo4j.
  private static Value similarity(List<Value> arguments, boolean byAngle) {
    List<Value> first = Library.items(arguments, 0);
    List<Value> second = Library.items(arguments, 1);
    if (first.isEmpty() || first.size() != second.size()) {
      throw StatementException.argument(
          "Vectors of " + first.size() + " and " + second.size() + " numbers cannot be compared");
    }
    double product = 0;
    double firstSquared = 0;
    double secondSquared = 0;
    double apartSquared = 0;
    for (int axis = 0; axis < first.size(); axis++) {
      double left = component(first.get(axis));
      double right = component(second.get(axis));
      product += left * right;
      firstSquared += square(left);
      secondSquared += square(right);
      apartSquared += square(left - right);
    }
    if (byAngle && (firstSquared == 0 || secondSquared == 0)) {
      throw StatementException.argument("A vector of zeros has no direction");
    }
    float similarity =
        byAngle
            ? (1 + (float) (product / Math.sqrt(firstSquared * secondSquared))) / 2
            : 1 / (1 + (float) apartSquared);
    return new Real(similarity);
  }

  private static double component(Value value) {
    if (value instanceof Numeric number && Float.isFinite((float) number.toDouble())) {
      return (float) number.toDouble();
    }
    throw StatementException.argument("A vector can hold only finite numbers");
  }

  private static double square(double number) {
    return number * number;
  }
}
