package dev.kindred.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.AsciiString;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// One request and its reply, which any one thread at a time may write.
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
public final class Exchange {
  private static final String FORM = "application/x-www-form-urlencoded";
  private static final long POLL_MILLIS = 20;
  private static final AsciiString NO_SNIFFING = AsciiString.cached("x-content-type-options");

  /// The status by which logs know a reply that nobody was there to read.
  private static final int CLIENT_LEFT = 499;

  private final long startNanos = System.nanoTime();
  private final Connection connection;
  private final Channel channel;
  private final HttpRequest request;
  private final Target target;
  private final Body body;
  private final HttpHeaders replyHeaders = new DefaultHttpHeaders();
  private @Nullable Parameters parameters;
  private @Nullable String givenRoot;
  private volatile Runnable onDisconnect = () -> {};
  private Refusal wording =
      (exchange, status, _, message) ->
          exchange.reply(status, "text/plain; charset=utf-8", message + "\n");
  private boolean started;
  private boolean keepAlive;

  /// What is to answer the request, or else why it is refused.
  @Nullable Route route;

  @Nullable HttpException refusal;

  Exchange(Connection connection, Channel channel, HttpRequest request, Target target, Body body) {
    this.connection = connection;
    this.channel = channel;
    this.request = request;
    this.target = target;
    this.body = body;
    this.keepAlive = HttpUtil.isKeepAlive(request);
  }

  public HttpMethod method() {
    return request.method();
  }

  /// The path, without the prefix of the server's public URL.
  public String path() {
    return target.path();
  }

  /// The URL's query as it was sent, or empty.
  public String query() {
    return target.query();
  }

  public @Nullable String header(CharSequence name) {
    return request.headers().get(name);
  }

  /// Every line of a header that may be a list.
  public List<String> headers(CharSequence name) {
    return request.headers().getAll(name);
  }

  public Set<String> headerNames() {
    return request.headers().names();
  }

  /// The version that the reply is in: 1.0 for a request in that, and otherwise 1.1.
  public HttpVersion version() {
    return request.protocolVersion().equals(HttpVersion.HTTP_1_0)
            && request.decoderResult().isSuccess()
        ? HttpVersion.HTTP_1_0
        : HttpVersion.HTTP_1_1;
  }

  /// The host, and any port, that the client has addressed.
  public String authority() {
    return target.authority();
  }

  /// The scheme and authority that the client has addressed.
  public String origin() {
    return (connection.settings.tls() == null ? "http://" : "https://") + authority();
  }

  /// The URL that paths are below, as users know it.
  public String root() {
    PublicUrl url = connection.settings.publicUrl();
    return givenRoot != null ? givenRoot : url == null ? origin() : url.toString();
  }

  /// Gives a request that another server has sent on the root that it had there.
  public void setRoot(String root) {
    givenRoot = root;
  }

  public String client() {
    return channel.remoteAddress() instanceof InetSocketAddress address
        ? address.getHostString()
        : "";
  }

  /// The body's media type in lower case, or empty.
  public String mediaType() {
    String type = request.headers().get(HttpHeaderNames.CONTENT_TYPE, "");
    int end = type.indexOf(';');
    return (end < 0 ? type : type.substring(0, end)).strip().toLowerCase(Locale.ROOT);
  }

  public boolean hasForm() {
    return mediaType().equals(FORM);
  }

  /// The parameters of the URL, and of the body if that is a form.
  public Parameters parameters() {
    if (parameters == null) {
      Parameters found = new Parameters();
      byte[] query = target.query().getBytes(StandardCharsets.ISO_8859_1);
      found.add(query, query.length);
      if (hasForm() && route != null && route.takesForms()) {
        found.add(body.bytes(), body.length());
      }
      parameters = found;
    }
    return parameters;
  }

  /// The number of bytes of the request that are in memory.
  public int length() {
    return request.uri().length() + body.length();
  }

  public String bodyText() {
    CharSequence charset = HttpUtil.getCharsetAsSequence(request);
    if (charset != null && !charset.toString().matches("(?i)\"?(utf-?8|us-ascii)\"?")) {
      throw new HttpException(
          HttpResponseStatus.UNSUPPORTED_MEDIA_TYPE,
          "The request's charset is " + charset + ". Send UTF-8");
    }
    return Parameters.utf8(body.bytes(), 0, body.length());
  }

  /// A copy of a body that is no upload.
  public byte[] bodyBytes() {
    return Arrays.copyOf(body.bytes(), body.length());
  }

  public InputStream openBody() throws IOException {
    return body.open();
  }

  /// Has `action` run, on any thread, if the client goes away before the reply has ended.
  public void onDisconnect(Runnable action) {
    onDisconnect = action;
    if (!channel.isActive()) {
      action.run();
    }
  }

  /// Adds a value to a header that may have several, unless it is there.
  public void addHeader(CharSequence name, String value) {
    if (!replyHeaders.contains(name, value, false)) {
      replyHeaders.add(name, value);
    }
  }

  public void setHeader(CharSequence name, Object value) {
    replyHeaders.set(name, value);
  }

  public void reply(HttpResponseStatus status, String contentType, String text) {
    reply(status, contentType, Unpooled.wrappedBuffer(text.getBytes(UTF_8)));
  }

  public void replyEmpty(HttpResponseStatus status) {
    reply(status, null, Unpooled.EMPTY_BUFFER);
  }

  /// Sends a whole reply in one write, and takes over the buffer.
  public void reply(HttpResponseStatus status, @Nullable String contentType, ByteBuf content) {
    HttpResponse response =
        new DefaultFullHttpResponse(
            version(), status, content, replyHeaders, EmptyHttpHeaders.INSTANCE);
    if (content.isReadable() || !method().equals(HttpMethod.HEAD)) {
      replyHeaders.setInt(HttpHeaderNames.CONTENT_LENGTH, content.readableBytes());
    }
    start(response, contentType);
    end(status, response);
  }

  /// Agrees to a request to upgrade, and leaves the connection to the new protocol. The caller has
  /// set the headers that name it.
  public void switchProtocols(Successor successor) {
    HttpResponseStatus status = HttpResponseStatus.SWITCHING_PROTOCOLS;
    replyHeaders.set(HttpHeaderNames.CONNECTION, HttpHeaderValues.UPGRADE);
    started = true;
    body.close();
    report(status);
    channel.writeAndFlush(
        new DefaultFullHttpResponse(
            version(), status, Unpooled.EMPTY_BUFFER, replyHeaders, EmptyHttpHeaders.INSTANCE));
    // The decoder is still at work on this request.
    channel
        .eventLoop()
        .execute(
            () -> {
              if (channel.isActive()) {
                connection.handOver(successor);
              }
            });
  }

  /// Sends a refusal in a route's own form.
  public interface Refusal {
    void send(Exchange exchange, HttpResponseStatus status, Throwable cause, String message);
  }

  public void wordFailures(Refusal form) {
    wording = form;
  }

  /// Refuses the request, or aborts the connection if part of a reply has gone out, so that a
  /// client can never take that part for the whole.
  public void fail(HttpResponseStatus status, Throwable cause, String message) {
    if (started) {
      channel.eventLoop().execute(() -> ReplyEncoder.reset(channel));
      body.close();
      report(status);
    } else {
      wording.send(this, status, cause, message);
    }
  }

  public ByteBuf newBuffer(int capacity) {
    return channel.alloc().ioBuffer(capacity);
  }

  /// Starts a reply. Writing blocks while the client is behind, and calls `checkCancelled`
  /// meanwhile. So this must not be used on an event loop.
  public Reply stream(HttpResponseStatus status, String contentType, Runnable checkCancelled) {
    return new Reply(status, contentType, checkCancelled);
  }

  private void start(HttpResponse response, @Nullable String contentType) {
    started = true;
    replyHeaders.set(NO_SNIFFING, "nosniff");
    if (contentType != null) {
      replyHeaders.set(HttpHeaderNames.CONTENT_TYPE, contentType);
    }
    HttpUtil.setKeepAlive(response, keepAlive);
  }

  private void end(HttpResponseStatus status, Object last) {
    body.close();
    report(status);
    channel
        .writeAndFlush(last)
        .addListener(written -> connection.replyEnded(written.isSuccess(), keepAlive));
  }

  private void report(HttpResponseStatus status) {
    connection
        .settings
        .onEnd()
        .ended(
            this, channel.isActive() ? status.code() : CLIENT_LEFT, System.nanoTime() - startNanos);
  }

  Body body() {
    return body;
  }

  void closeAfterReply() {
    keepAlive = false;
  }

  void disconnected() {
    onDisconnect.run();
    writabilityChanged();
  }

  synchronized void writabilityChanged() {
    notifyAll();
  }

  private synchronized void awaitWritable(Runnable checkCancelled) throws IOException {
    while (!channel.isWritable()) {
      checkCancelled.run();
      if (!channel.isActive()) {
        throw new IOException("The client has gone");
      }
      try {
        wait(POLL_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    }
  }

  /// A reply that goes out whole if it is written at once, and otherwise in chunks.
  public final class Reply extends OutputStream {
    private final HttpResponseStatus status;
    private final String contentType;
    private final Runnable checkCancelled;
    private @Nullable ByteBuf first;

    private Reply(HttpResponseStatus status, String contentType, Runnable checkCancelled) {
      this.status = status;
      this.contentType = contentType;
      this.checkCancelled = checkCancelled;
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      if (length == 0) {
        return;
      }
      if (!started && first == null) {
        first = newBuffer(length).writeBytes(bytes, offset, length);
        return;
      }
      if (method().equals(HttpMethod.HEAD)) {
        // Nothing is sent before the end, and then no length.
        Objects.requireNonNull(first).clear();
        return;
      }
      if (first != null) {
        HttpResponse response = new DefaultHttpResponse(version(), status, replyHeaders);
        // Before HTTP/1.1 only the connection's end can mark the end of such a reply.
        boolean chunked = version().equals(HttpVersion.HTTP_1_1);
        keepAlive &= chunked;
        HttpUtil.setTransferEncodingChunked(response, chunked);
        start(response, contentType);
        channel.write(response);
        channel.write(new DefaultHttpContent(first));
        first = null;
      } else {
        awaitWritable(checkCancelled);
      }
      channel.writeAndFlush(
          new DefaultHttpContent(newBuffer(length).writeBytes(bytes, offset, length)));
    }

    /// Ends a reply that is complete.
    public void finish() {
      ByteBuf only = first;
      first = null;
      if (started) {
        end(status, LastHttpContent.EMPTY_LAST_CONTENT);
      } else {
        reply(status, contentType, only == null ? Unpooled.EMPTY_BUFFER : only);
      }
    }

    /// Discards what is held back of a reply that was not finished.
    @Override
    public void close() {
      if (first != null) {
        first.release();
        first = null;
      }
    }
  }
}
