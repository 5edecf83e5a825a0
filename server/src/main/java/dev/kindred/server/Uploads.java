package dev.kindred.server;

import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.sparql.input.DeclaredPrefixes;
import dev.kindred.sparql.input.RdfFormat;
import dev.kindred.sparql.input.RdfReader;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.store.QuadSink;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.MimeIOException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.RecursionMode;

/// Reads the RDF in a request's body: one document, or one for each part of a multipart form.
final class Uploads {
  private static final int WARNING_CHARACTERS = 300;

  private Uploads() {}

  /// What an upload had besides its quads.
  ///
  /// @param hasQuads whether its format was one that names graphs
  record Upload(boolean hasQuads, DeclaredPrefixes prefixes) {}

  /// Gives the quads to a sink. The reader's warnings go into a header of the reply.
  static Upload read(
      Exchange exchange, ReadOptions options, String base, boolean mayNameGraphs, QuadSink sink)
      throws IOException {
    QuadSink checked =
        (subject, predicate, object, graph) -> {
          if (graph != null && !mayNameGraphs) {
            throw HttpException.badRequest(
                "The upload is for one graph, and names the graph " + graph.toTerm());
          }
          sink.add(subject, predicate, object, graph);
        };
    RdfReader reader = new RdfReader(options.withSource(null, base, null), () -> checked);
    boolean hasQuads = readBody(exchange, reader);
    List<String> warnings = reader.report().warnings();
    if (!warnings.isEmpty()) {
      // They quote the upload, and a header holds only a short line of ASCII.
      exchange.setHeader(
          "Kindred-Warning",
          warnings.stream()
              .map(warning -> warning.substring(0, Math.min(warning.length(), WARNING_CHARACTERS)))
              .collect(Collectors.joining(" | "))
              .replaceAll("[^ -~]", "?"));
    }
    return new Upload(hasQuads, reader.prefixes());
  }

  private static boolean readBody(Exchange exchange, RdfReader reader) throws IOException {
    InputStream body = exchange.openBody();
    if (!exchange.mediaType().equals("multipart/form-data")) {
      return read(reader, body, exchange.mediaType(), "");
    }
    MimeTokenStream parts =
        new MimeTokenStream(
            MimeConfig.custom()
                .setStrictParsing(true)
                .setMaxContentLen(-1)
                .setMaxLineLen(-1)
                .build());
    parts.setRecursionMode(RecursionMode.M_NO_RECURSE);
    boolean hasQuads = false;
    String fileName = "";
    try {
      parts.parseHeadless(body, exchange.header(HttpHeaderNames.CONTENT_TYPE));
      for (EntityState state = parts.getState();
          state != EntityState.T_END_OF_STREAM;
          state = parts.next()) {
        if (state == EntityState.T_FIELD
            && parts.getField().getName().equalsIgnoreCase("Content-Disposition")) {
          fileName = parts.getField().getBody().replaceFirst(".*filename=\"?([^\";]*).*", "$1");
        } else if (state == EntityState.T_BODY) {
          hasQuads |=
              read(
                  reader,
                  parts.getDecodedInputStream(),
                  parts.getBodyDescriptor().getMimeType(),
                  fileName);
        }
      }
    } catch (MimeException | MimeIOException e) {
      throw HttpException.badRequest("The multipart form is malformed: " + e.getMessage());
    }
    return hasQuads;
  }

  private static boolean read(
      RdfReader reader, InputStream body, String mediaType, String fileName) {
    RdfFormat format =
        RdfFormat.ofFileName(fileName)
            .or(() -> RdfFormat.ofMediaType(mediaType))
            .orElseThrow(
                () ->
                    new HttpException(
                        HttpResponseStatus.UNSUPPORTED_MEDIA_TYPE,
                        "The type '" + mediaType + "' is not one of RDF's, such as text/turtle"));
    reader.read(body, fileName.isEmpty() ? "The upload" : fileName, format);
    return format == RdfFormat.NQUADS || format == RdfFormat.TRIG || format == RdfFormat.JSONLD;
  }
}
