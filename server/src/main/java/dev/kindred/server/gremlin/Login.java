package dev.kindred.server.gremlin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.server.http.HttpException;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/// What one connection's client has shown of the token, by SASL PLAIN (RFC 4616).
///
/// A driver gives its password only when a request is answered with 407, and then waits for that
/// request's real answer. The Java driver can do so once on a connection. So the first request that
/// needs the token is challenged, and any others wait with it.
final class Login {
  private static final String ASKING = "Give the server's token as the password";

  private enum State {
    ANONYMOUS,
    CHALLENGED,
    /// It has not answered in time, as a client with no password never does.
    SILENT,
    REFUSED,
    KNOWN
  }

  private final Endpoint.Access access;
  private final Outbox outbox;
  private final List<Call> waiting = new ArrayList<>();
  private volatile State state;
  private long challengeNanos;

  Login(Endpoint.Access access, Outbox outbox) {
    this.access = access;
    this.outbox = outbox;
    this.state = access.hasToken() ? State.KNOWN : State.ANONYMOUS;
  }

  boolean mayRead() {
    return state == State.KNOWN || !access.readsNeedToken();
  }

  boolean isKnown() {
    return state == State.KNOWN;
  }

  /// Whether the client is a cluster's node, which sends on its own clients' writes.
  boolean isNode() {
    return access.isNode();
  }

  boolean isChallenged() {
    return state == State.CHALLENGED;
  }

  /// Refuses a write, on any thread. The status is 407 if all that it lacks is the token.
  void checkWrite() {
    access.rights().checkWrite(access.writesNeedToken());
    if (access.writesNeedToken() && !isKnown()) {
      throw new Refusal(Statuses.AUTHENTICATE, ASKING);
    }
  }

  /// Keeps a call until the client has answered, or returns false if it has had its chance.
  boolean park(Call call) {
    if (state == State.ANONYMOUS) {
      state = State.CHALLENGED;
      challengeNanos = System.nanoTime();
      outbox.sendStatus(call, Statuses.AUTHENTICATE, ASKING);
    }
    return isChallenged() && waiting.add(call);
  }

  /// Takes credentials, and returns whether they are right. A connection has one try.
  boolean logOn(Request request) {
    boolean isRight = state != State.REFUSED && isRight((String) request.gremlin());
    state = isRight ? State.KNOWN : State.REFUSED;
    return isRight;
  }

  /// Ends a challenge that has gone unanswered for some time, and returns whether it did.
  boolean givesUpAfter(Duration time) {
    boolean isLate = isChallenged() && System.nanoTime() - challengeNanos > time.toNanos();
    if (isLate) {
      state = State.SILENT;
    }
    return isLate;
  }

  /// The calls that were kept, the challenged one first.
  List<Call> takeWaiting() {
    List<Call> calls = List.copyOf(waiting);
    waiting.clear();
    return calls;
  }

  static HttpException unauthorized() {
    return new HttpException(HttpResponseStatus.UNAUTHORIZED, ASKING);
  }

  private boolean isRight(String credentials) {
    try {
      String[] parts = new String(Base64.getDecoder().decode(credentials), UTF_8).split("\0", 3);
      return parts.length == 3 && (access.rights().logOn(parts[2]) || !access.writesNeedToken());
    } catch (IllegalArgumentException | HttpException _) {
      return false;
    }
  }
}
