package dev.kindred.server.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// Takes a connection's requests, and answers them one at a time and in order. All of it runs on
/// the connection's event loop.
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Connection extends ChannelInboundHandlerAdapter {
  private static final long FIRST_PROBE_MILLIS = 10;

  final HttpServer.Settings settings;
  private final Deadlines deadlines;
  private final RequestDecoder decoder = new RequestDecoder();
  private final ReplyEncoder encoder = new ReplyEncoder();
  private final AtomicLong bodyBytes;
  private final AtomicInteger openReplies;
  private final Channel channel;
  private @Nullable Exchange arriving;
  private @Nullable Exchange answering;
  private @Nullable Exchange probed;

  /// A connection that counts its requests' memory and its unfinished reply with the server's.
  Connection(
      HttpServer.Settings settings,
      Channel channel,
      AtomicLong bodyBytes,
      AtomicInteger openReplies) {
    this.deadlines = new Deadlines(settings, this::drop);
    this.bodyBytes = bodyBytes;
    this.openReplies = openReplies;
    this.settings = settings;
    this.channel = channel;
  }

  void install() {
    ChannelPipeline pipeline = channel.pipeline();
    if (settings.tls() != null) {
      pipeline.addLast(settings.tls().newHandler(channel.alloc()));
    }
    if (settings.guest() != null) {
      pipeline.addLast(new FirstBytes(settings.guest()));
    }
    pipeline.addLast(deadlines, decoder, encoder, new Gzip(), this);
  }

  /// Looks once at what a client sends, and then costs nothing.
  private final class FirstBytes extends ChannelInboundHandlerAdapter {
    private final Guest guest;

    FirstBytes(Guest guest) {
      this.guest = guest;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      if (message instanceof ByteBuf bytes && bytes.isReadable()) {
        if (guest.recognizes(bytes)) {
          handOver(guest);
        }
        context.pipeline().remove(this);
      }
      context.fireChannelRead(message);
    }
  }

  /// Leaves the connection to another protocol, with any bytes that have not been decoded.
  void handOver(Successor successor) {
    forgetReply();
    ChannelPipeline pipeline = channel.pipeline();
    pipeline.remove(this).remove(encoder).remove(deadlines).remove(Gzip.class);
    channel.config().setAutoRead(true);
    successor.install(channel, openReplies);
    pipeline.remove(decoder);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    try {
      if (message instanceof HttpRequest request) {
        begin(request);
      }
      Exchange exchange = arriving;
      if (exchange != null && message instanceof HttpContent content) {
        if (content.decoderResult().isFailure()) {
          refuseAndClose(exchange, RequestSyntax.undecodable(content.decoderResult().cause()));
          return;
        }
        append(exchange, content.content());
        if (content instanceof LastHttpContent) {
          answer(exchange);
        }
      }
    } finally {
      ReferenceCountUtil.release(message);
    }
  }

  private void begin(HttpRequest request) {
    Target target = Target.of(request, settings);
    Route route = settings.routes().apply(target.path());
    Body body = new Body(route != null && route.takesUploads(), settings.maxBodyBytes(), bodyBytes);
    deadlines.headersEnded();
    Exchange exchange = new Exchange(this, channel, request, target, body);
    arriving = exchange;
    exchange.route = route;
    HttpException fault = RequestSyntax.fault(request, target);
    if (fault != null) {
      refuseAndClose(exchange, fault);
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
      } else {
        channel.writeAndFlush(
            new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
      }
    }
  }

  private void admit(Exchange exchange, HttpRequest request, @Nullable Route route) {
    String prefix = settings.publicUrl() == null ? "" : settings.publicUrl().prefix();
    if (route == null && exchange.path().equals(prefix)) {
      // The console's links are relative, and so need the slash.
      exchange.setHeader(HttpHeaderNames.LOCATION, exchange.root() + "/");
      throw new HttpException(HttpResponseStatus.FOUND, "The console is at " + prefix + "/");
    }
    settings.gate().accept(exchange);
    if (exchange.path().equals("*")) {
      return;
    }
    if (route == null) {
      throw new HttpException(
          HttpResponseStatus.NOT_FOUND,
          "There is nothing at " + exchange.path() + ". Queries go to " + prefix + "/sparql");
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

  private void refuseAndClose(Exchange exchange, HttpException refusal) {
    exchange.refusal = refusal;
    exchange.closeAfterReply();
    answer(exchange);
  }

  private void answer(Exchange exchange) {
    deadlines.bodyEnded();
    decoder.pause();
    encoder.expect(exchange);
    arriving = null;
    answering = exchange;
    openReplies.incrementAndGet();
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

  /// Turns to the next request, or closes, once a reply has been written or could not be.
  void replyEnded(boolean whole, boolean keepAlive) {
    if (!whole || !channel.isActive()) {
      ReplyEncoder.reset(channel);
      return;
    }
    forgetReply();
    deadlines.replyEnded();
    encoder.replyEnded(channel);
    if (keepAlive) {
      decoder.resume();
    } else {
      closeInStages();
    }
  }

  /// Closing a socket that has unread bytes resets it, which can take the reply from the client. So
  /// the server stops sending, and reads on until the client closes.
  private void closeInStages() {
    deadlines.closing();
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    (tls == null ? channel.newSucceededFuture() : tls.closeOutbound())
        .addListener(
            _ -> {
              ((DuplexChannel) channel).shutdownOutput();
              decoder.discard();
            });
  }

  private void forgetReply() {
    if (answering != null) {
      answering = null;
      probed = null;
      openReplies.decrementAndGet();
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event != RequestDecoder.Input.ENDED || !channel.isActive()) {
      return;
    }
    if (arriving != null) {
      refuseAndClose(arriving, RequestSyntax.malformed("it ends before its body does"));
    } else if (answering == null) {
      channel.close();
    } else if (probed == null) {
      probed = answering;
      probeLater(answering, FIRST_PROBE_MILLIS);
    }
  }

  /// Finds out whether a client that has stopped sending is still there. Few bytes are at hand for
  /// that, so the pauses grow.
  private void probeLater(Exchange exchange, long millis) {
    channel
        .eventLoop()
        .schedule(
            () -> {
              if (exchange.equals(answering)) {
                probeLater(exchange, 3 * millis);
                encoder.probe();
              }
              return null;
            },
            millis,
            TimeUnit.MILLISECONDS);
  }

  /// Gives up on a client, with a reset if that cuts a reply.
  private void drop() {
    if (answering == null) {
      channel.close();
    } else {
      ReplyEncoder.reset(channel);
    }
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
    forgetReply();
    if (arriving != null) {
      arriving.body().close();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    drop();
  }
}
