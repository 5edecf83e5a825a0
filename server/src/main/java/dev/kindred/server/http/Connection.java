package dev.kindred.server.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// Collects a connection's requests, and answers them one at a time and in order. All of it runs on
/// the connection's event loop.
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Connection extends ChannelInboundHandlerAdapter {
  final HttpServer.Settings settings;
  private final Deadlines deadlines;
  private final AtomicLong bodyBytes;
  private final Channel channel;
  private final Deque<Exchange> waiting = new ArrayDeque<>();
  private @Nullable Exchange arriving;
  private @Nullable Exchange answering;
  private boolean dispatching;

  Connection(
      HttpServer.Settings settings, Channel channel, Deadlines deadlines, AtomicLong bodyBytes) {
    this.deadlines = deadlines;
    this.bodyBytes = bodyBytes;
    this.settings = settings;
    this.channel = channel;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    try {
      if (message instanceof HttpRequest request) {
        begin(request);
      }
      Exchange exchange = arriving;
      if (exchange != null
          && message instanceof HttpObject part
          && part.decoderResult().isFailure()) {
        refuseAndClose(exchange, malformed(part.decoderResult().cause()));
      } else if (exchange != null && message instanceof HttpContent content) {
        append(exchange, content.content());
        if (content instanceof LastHttpContent) {
          enqueue(exchange);
        }
      }
    } finally {
      ReferenceCountUtil.release(message);
    }
  }

  private void begin(HttpRequest request) {
    String path = Exchange.pathOf(request);
    Route route = settings.routes().apply(path);
    Body body = new Body(route != null && route.takesUploads(), settings.maxBodyBytes(), bodyBytes);
    deadlines.headersEnded();
    Exchange exchange = new Exchange(this, channel, request, body);
    arriving = exchange;
    exchange.route = route;
    if (request.decoderResult().isFailure()) {
      return;
    }
    try {
      admit(exchange, request, route);
    } catch (HttpException e) {
      exchange.refusal = e;
    }
    if (HttpUtil.is100ContinueExpected(request)) {
      if (exchange.refusal != null) {
        refuseAndClose(exchange, exchange.refusal);
      } else if (answering == null) {
        channel.writeAndFlush(
            new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
      }
    }
  }

  private void admit(Exchange exchange, HttpRequest request, @Nullable Route route) {
    settings.gate().accept(exchange);
    if (route == null) {
      throw new HttpException(
          HttpResponseStatus.NOT_FOUND,
          "There is nothing at " + exchange.path() + ". Queries go to /sparql");
    }
    if (!route.methods().contains(request.method())) {
      String allowed =
          route.methods().stream().map(HttpMethod::name).collect(Collectors.joining(", "));
      exchange.setHeader(HttpHeaderNames.ALLOW, allowed);
      if (!request.method().equals(HttpMethod.OPTIONS)) {
        throw new HttpException(
            HttpResponseStatus.METHOD_NOT_ALLOWED, exchange.path() + " takes " + allowed);
      }
    } else if (!exchange.body().allows(HttpUtil.getContentLength(request, 0L))) {
      throw tooLarge();
    } else {
      route.admit(exchange);
    }
  }

  /// Keeps part of a body. A refused request's is read and dropped, so that its client can hear
  /// why.
  private void append(Exchange exchange, ByteBuf content) {
    if (exchange.refusal == null
        && !exchange.body().allows((long) exchange.body().length() + content.readableBytes())) {
      exchange.refusal = tooLarge();
    }
    try {
      if (exchange.refusal == null) {
        exchange.body().append(content);
      }
    } catch (HttpException e) {
      exchange.setHeader(HttpHeaderNames.RETRY_AFTER, 1);
      exchange.refusal = e;
      exchange.body().close();
    } catch (IOException e) {
      exchange.refusal =
          new HttpException(
              HttpResponseStatus.INSUFFICIENT_STORAGE, "Cannot keep the upload: " + e.getMessage());
    }
  }

  private HttpException tooLarge() {
    return new HttpException(
        HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE,
        "The request is longer than the limit of "
            + settings.maxBodyBytes()
            + " bytes (--max-query-size)");
  }

  private static HttpException malformed(Throwable cause) {
    if (cause instanceof TooLongHttpLineException) {
      return new HttpException(
          HttpResponseStatus.REQUEST_URI_TOO_LONG, "The URL is too long. Send the query by POST");
    }
    HttpResponseStatus status =
        cause instanceof TooLongFrameException
            ? HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE
            : HttpResponseStatus.BAD_REQUEST;
    return new HttpException(status, "The request is not well-formed HTTP: " + cause.getMessage());
  }

  private void refuseAndClose(Exchange exchange, HttpException refusal) {
    exchange.refusal = refusal;
    exchange.closeAfterReply();
    enqueue(exchange);
  }

  private void enqueue(Exchange exchange) {
    deadlines.bodyEnded();
    arriving = null;
    waiting.add(exchange);
    dispatch();
  }

  /// Turns to the next request, once a reply has been written.
  void next() {
    deadlines.replyEnded();
    answering = null;
    dispatch();
  }

  private void dispatch() {
    // A reply written at once comes back here, and must not recurse through a long pipeline.
    if (dispatching) {
      return;
    }
    dispatching = true;
    while (answering == null && !waiting.isEmpty() && channel.isActive()) {
      Exchange exchange = waiting.remove();
      answering = exchange;
      try {
        if (exchange.refusal != null) {
          throw exchange.refusal;
        }
        if (exchange.method().equals(HttpMethod.OPTIONS)) {
          exchange.replyEmpty(HttpResponseStatus.NO_CONTENT);
        } else {
          Objects.requireNonNull(exchange.route).handle(exchange);
        }
      } catch (RuntimeException | Error e) {
        settings.onFailure().accept(exchange, e);
      }
    }
    dispatching = false;
    // Reading goes on during a reply, which is how a client's leaving is noticed.
    channel.config().setAutoRead(waiting.isEmpty());
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (answering != null) {
      answering.writabilityChanged();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (answering != null) {
      answering.disconnected();
    }
    if (arriving != null) {
      arriving.body().close();
    }
    waiting.forEach(exchange -> exchange.body().close());
    waiting.clear();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }
}
