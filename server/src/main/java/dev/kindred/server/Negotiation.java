package dev.kindred.server;

import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.sparql.results.ResultFormat;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// Chooses a result format from an Accept header, or from the parameters that some clients send.
final class Negotiation {
  private static final List<String> PARAMETERS = List.of("format", "output", "results");
  private static final String PLAIN = "text/plain";
  private static final Map<String, List<ResultFormat>> ALIASES =
      Map.of(
          "application/json",
          List.of(ResultFormat.JSON, ResultFormat.JSONLD),
          "application/xml",
          List.of(ResultFormat.XML, ResultFormat.RDFXML),
          "text/xml",
          List.of(ResultFormat.XML, ResultFormat.RDFXML),
          "json",
          List.of(ResultFormat.JSONLD),
          "xml",
          List.of(ResultFormat.RDFXML),
          "n3",
          List.of(ResultFormat.TURTLE),
          PLAIN,
          List.of(ResultFormat.NTRIPLES, ResultFormat.NQUADS),
          "text/n3",
          List.of(ResultFormat.TURTLE),
          "application/x-turtle",
          List.of(ResultFormat.TURTLE));

  private Negotiation() {}

  static ResultFormat choose(Exchange exchange, boolean graph) {
    return choose(
        exchange, format -> format.writesGraphs() == graph && format != ResultFormat.TABLE);
  }

  static ResultFormat choose(Exchange exchange, Predicate<ResultFormat> fits) {
    exchange.addHeader(HttpHeaderNames.VARY, "Accept");
    List<ResultFormat> offered = new ArrayList<>();
    for (ResultFormat format : ResultFormat.values()) {
      if (fits.test(format)) {
        offered.add(format);
      }
    }
    for (String parameter : PARAMETERS) {
      for (String name : exchange.parameters().all(parameter)) {
        for (ResultFormat format : offered) {
          if (ResultFormat.find(name).equals(Optional.of(format)) || isAlias(name, format)) {
            return format;
          }
        }
      }
    }
    String accept = accept(exchange);
    if (accept.isBlank() || accept.equals(offered.getFirst().mediaType())) {
      return offered.getFirst();
    }
    ResultFormat best =
        Collections.max(offered, Comparator.comparingDouble(format -> quality(accept, format)));
    if (quality(accept, best) <= 0) {
      // A table is for people, so it goes only to a client that takes nothing else.
      if (!best.writesGraphs() && quality(accept, ResultFormat.TABLE) > 0) {
        return ResultFormat.TABLE;
      }
      throw new HttpException(
          HttpResponseStatus.NOT_ACCEPTABLE,
          "These results can be sent as "
              + offered.stream().map(ResultFormat::mediaType).collect(Collectors.joining(", ")));
    }
    return best;
  }

  /// A format's media type, or plain text for the lines of a graph that were asked for as that.
  static String contentType(Exchange exchange, ResultFormat format) {
    String type = format.mediaType();
    if (isAlias(PLAIN, format)) {
      String accept = accept(exchange).toLowerCase(Locale.ROOT);
      type =
          accept.contains(PLAIN) && !accept.contains(type) && !accept.contains("*/*")
              ? PLAIN
              : type;
    }
    return type.startsWith("text/") ? type + "; charset=utf-8" : type;
  }

  /// The media type that a client prefers, which is the first if it has no preference, or null if
  /// it takes none.
  static @Nullable String best(Exchange exchange, List<String> offered) {
    return best(accept(exchange), offered);
  }

  static @Nullable String best(String accept, List<String> offered) {
    if (accept.isBlank() || accept.equals("*/*") || accept.equals(offered.getFirst())) {
      return offered.getFirst();
    }
    ToDoubleFunction<String> quality = type -> quality(accept, type, _ -> false);
    String best = Collections.max(offered, Comparator.comparingDouble(quality));
    return quality.applyAsDouble(best) > 0 ? best : null;
  }

  static String accept(Exchange exchange) {
    return String.join(",", exchange.headers(HttpHeaderNames.ACCEPT));
  }

  private static double quality(String accept, ResultFormat format) {
    return quality(accept, format.mediaType(), range -> isAlias(range, format));
  }

  /// The weight of the most specific range that covers a format. Specific and early ranges win
  /// ties.
  private static double quality(String accept, String mediaType, Predicate<String> isAlias) {
    String[] ranges = accept.toLowerCase(Locale.ROOT).split(",", -1);
    int bestMatch = 0;
    double quality = 0;
    for (int index = 0; index < ranges.length; index++) {
      String[] parts = ranges[index].split(";", -1);
      String range = parts[0].strip();
      int match =
          range.equals(mediaType)
              ? 4
              : isAlias.test(range)
                  ? 3
                  : range.equals("*/*")
                      ? 1
                      : range.endsWith("/*") && mediaType.startsWith(range.replace("*", ""))
                          ? 2
                          : 0;
      if (match > bestMatch) {
        bestMatch = match;
        quality = weight(parts) * (1 + match * 1e-5 - index * 1e-8);
      }
    }
    return quality;
  }

  private static double weight(String[] parts) {
    for (String part : parts) {
      if (part.strip().matches("q *= *(\\d\\.?\\d*|\\.\\d+)")) {
        return Double.parseDouble(part.substring(part.indexOf('=') + 1));
      }
    }
    return 1;
  }

  private static boolean isAlias(String name, ResultFormat format) {
    return ALIASES.getOrDefault(name, List.of()).contains(format);
  }
}
