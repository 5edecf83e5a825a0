package dev.kindred.server.http;

import io.netty.handler.codec.compression.StandardCompressionOptions;
import io.netty.handler.codec.http.HttpContentCompressor;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponse;
import org.jspecify.annotations.Nullable;

/// Compresses replies for the clients that ask, at the fastest level.
final class Gzip extends HttpContentCompressor {
  /// A shorter reply fits one packet as it is.
  private static final int MIN_BYTES = 1400;

  Gzip() {
    super(MIN_BYTES, StandardCompressionOptions.gzip(1, 15, 8));
  }

  @Override
  protected @Nullable Result beginEncode(HttpResponse response, String acceptEncoding)
      throws Exception {
    Result result =
        acceptEncoding.equals("identity") ? null : super.beginEncode(response, acceptEncoding);
    if (result != null) {
      response.headers().add(HttpHeaderNames.VARY, "Accept-Encoding");
    }
    return result;
  }
}
