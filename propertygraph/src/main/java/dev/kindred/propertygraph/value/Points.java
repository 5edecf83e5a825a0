package dev.kindred.propertygraph.value;

import dev.kindred.propertygraph.value.Value.Numeric;
import dev.kindred.propertygraph.value.Value.Point;
import dev.kindred.propertygraph.value.Value.Real;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Whole;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Makes points from maps and from text, and reads their fields.
public final class Points {
  private static final List<String> AXES = List.of("x", "y", "z");
  private static final List<String> GEOGRAPHIC_AXES = List.of("longitude", "latitude", "height");
  private static final Pattern MAP = Pattern.compile("(?i)(?:point\\s*\\(\\s*)?\\{(.*)}\\s*\\)?");
  private static final Pattern FIELD =
      Pattern.compile("\\s*(['\"]?)(\\w+)\\1\\s*:\\s*(['\"]?)([-+.\\w]+)\\3\\s*");
  private static final Pattern WELL_KNOWN =
      Pattern.compile("(?i)SRID=(\\d{1,9});\\s*POINT\\s*Z?\\s*\\(([^)]*)\\)");

  /// A coordinate reference system.
  public enum Crs {
    WGS_84(4326, 2),
    WGS_84_3D(4979, 3),
    CARTESIAN(7203, 2),
    CARTESIAN_3D(9157, 3);

    private final int srid;
    private final int dimensions;

    Crs(int srid, int dimensions) {
      this.srid = srid;
      this.dimensions = dimensions;
    }

    public static Crs of(long srid) {
      for (Crs crs : values()) {
        if (crs.srid == srid) {
          return crs;
        }
      }
      throw StatementException.argument("No coordinate reference system has the SRID " + srid);
    }

    static Crs named(String name) {
      for (Crs crs : values()) {
        if (crs.title().equalsIgnoreCase(name)) {
          return crs;
        }
      }
      throw StatementException.argument("There is no coordinate reference system '" + name + "'");
    }

    /// Its name in Cypher, such as `wgs-84`.
    public String title() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public boolean isGeographic() {
      return this == WGS_84 || this == WGS_84_3D;
    }
  }

  private Points() {}

  /// The point of a map such as `{x: 1, y: 2}` or `{latitude: 1, longitude: 2, height: 3}`.
  public static Point of(Map<String, Value> given) {
    Map<String, Value> fields = new HashMap<>();
    given.forEach((key, value) -> fields.put(key.toLowerCase(Locale.ROOT), value));
    boolean geographic = !(fields.containsKey("x") && fields.containsKey("y"));
    List<Double> coordinates = new ArrayList<>();
    for (String axis : geographic ? GEOGRAPHIC_AXES : AXES) {
      Value value = fields.get(axis.equals("height") && fields.containsKey("z") ? "z" : axis);
      if (value instanceof Numeric number) {
        coordinates.add(number.toDouble());
      } else if (value != null) {
        throw StatementException.argument(
            "A point's " + axis + " cannot be " + value.type().description());
      } else if (coordinates.size() < 2) {
        throw StatementException.argument("A point needs x and y, or latitude and longitude");
      }
    }
    Value name = fields.get("crs");
    Value srid = fields.get("srid");
    if (name != null && srid != null) {
      throw StatementException.argument("A point cannot be given both a crs and an srid");
    }
    Crs crs =
        name != null
            ? Crs.named(name.as(Text.class, "A point's crs").value())
            : srid != null
                ? Crs.of(srid.as(Whole.class, "A point's srid").value())
                : Crs.named(
                    (geographic ? "wgs-84" : "cartesian") + (coordinates.size() > 2 ? "-3d" : ""));
    if (geographic && !crs.isGeographic()) {
      throw StatementException.argument("A point in " + crs.title() + " has no latitude");
    }
    return new Point(crs.srid, coordinates);
  }

  /// The point of a text such as `{x: 1, y: 2}`, `point({x: 1, y: 2})` or `SRID=7203;POINT (1 2)`.
  ///
  /// @param defaults fields that the text may leave out, such as `crs`
  public static Point parse(String text, Map<String, Value> defaults) {
    try {
      Matcher wellKnown = WELL_KNOWN.matcher(text.strip());
      if (wellKnown.matches()) {
        return new Point(
            Integer.parseInt(wellKnown.group(1)),
            Pattern.compile("\\s+")
                .splitAsStream(wellKnown.group(2).strip())
                .map(Double::valueOf)
                .toList());
      }
      Matcher map = MAP.matcher(text.strip());
      if (!map.matches()) {
        throw notAPoint(text);
      }
      Map<String, Value> fields = new HashMap<>();
      for (String part : map.group(1).split(",", -1)) {
        Matcher field = FIELD.matcher(part);
        if (!field.matches()) {
          throw notAPoint(text);
        }
        String key = field.group(2).toLowerCase(Locale.ROOT);
        Value value =
            switch (key) {
              case "crs" -> new Text(field.group(4));
              case "srid" -> new Whole(Long.parseLong(field.group(4)));
              default -> new Real(Double.parseDouble(field.group(4)));
            };
        boolean known =
            !(value instanceof Real) || AXES.contains(key) || GEOGRAPHIC_AXES.contains(key);
        if (!known || fields.put(key, value) != null) {
          throw notAPoint(text);
        }
      }
      if (!fields.containsKey("crs") && !fields.containsKey("srid")) {
        defaults.forEach(fields::putIfAbsent);
      }
      return of(fields);
    } catch (NumberFormatException _) {
      throw notAPoint(text);
    }
  }

  private static StatementException notAPoint(String text) {
    return StatementException.argument("'" + text + "' cannot be read as a point");
  }

  /// A field such as `x`, `latitude` or `srid`.
  public static Value field(Point point, String name) {
    Crs crs = point.crs();
    String key = name.toLowerCase(Locale.ROOT);
    int axis =
        crs.isGeographic() && !AXES.contains(key)
            ? GEOGRAPHIC_AXES.indexOf(key)
            : AXES.indexOf(key);
    if (axis >= 0 && axis < crs.dimensions) {
      return new Real(point.coordinates().get(axis));
    }
    return switch (key) {
      case "crs" -> new Text(crs.title());
      case "srid" -> new Whole(crs.srid);
      default -> throw StatementException.argument("A point in " + crs.title() + " has no " + name);
    };
  }

  /// Checks a point's coordinates, and brings a longitude within 180 degrees.
  static List<Double> checked(int srid, List<Double> coordinates) {
    Crs crs = Crs.of(srid);
    if (coordinates.size() != crs.dimensions || !coordinates.stream().allMatch(Double::isFinite)) {
      throw StatementException.argument(
          "A point in " + crs.title() + " cannot have the coordinates " + coordinates);
    }
    List<Double> checked = new ArrayList<>(coordinates);
    if (crs.isGeographic()) {
      if (Math.abs(checked.get(1)) > 90) {
        throw StatementException.argument(
            "A latitude lies between -90 and 90, and " + checked.get(1) + " does not");
      }
      double longitude = checked.getFirst() % 360;
      checked.set(
          0, Math.abs(longitude) > 180 ? longitude - Math.copySign(360, longitude) : longitude);
    }
    return List.copyOf(checked);
  }

  static String write(Point point) {
    StringBuilder text = new StringBuilder("point({");
    for (int axis = 0; axis < point.coordinates().size(); axis++) {
      text.append(AXES.get(axis)).append(": ").append(point.coordinates().get(axis)).append(", ");
    }
    return text + "crs: '" + point.crs().title() + "'})";
  }
}
