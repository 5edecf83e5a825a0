package dev.kindred.server.gremlin;

import dev.kindred.engine.QueryStoppedException;
import dev.kindred.gremlin.FailStepException;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.rpc.wire.UnconfirmedWriteException;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.neo4j.StatusException;
import dev.kindred.store.DamagedStoreException;
import dev.kindred.store.DiskException;
import dev.kindred.store.KindredException;
import dev.kindred.store.StoreBusyException;

/// TinkerPop's status codes.
public final class Statuses {
  static final int SUCCESS = 200;
  static final int NO_CONTENT = 204;
  static final int PARTIAL = 206;
  static final int UNAUTHORIZED = 401;
  static final int FORBIDDEN = 403;
  static final int AUTHENTICATE = 407;
  static final int TOO_MANY_REQUESTS = 429;
  static final int MALFORMED = 498;
  static final int INVALID_ARGUMENTS = 499;
  static final int SERVER_ERROR = 500;
  static final int FAIL_STEP = 595;
  static final int TEMPORARY = 596;
  static final int EVALUATION = 597;
  static final int TIMEOUT = 598;
  static final int SERIALIZATION = 599;

  private Statuses() {}

  public static int of(Throwable thrown) {
    return switch (thrown) {
      case Refusal refusal -> refusal.code;
      case FailStepException _ -> FAIL_STEP;
      case QueryStoppedException stopped ->
          stopped.reason() == QueryStoppedException.Reason.TIMEOUT ? TIMEOUT : EVALUATION;
      case HttpException refusal ->
          switch (refusal.status().code()) {
            case 401 -> UNAUTHORIZED;
            case 403 -> FORBIDDEN;
            case 503 -> TOO_MANY_REQUESTS;
            default -> refusal.status().code() < 500 ? INVALID_ARGUMENTS : SERVER_ERROR;
          };
      case StatusException _, UnavailableException _, StoreBusyException _ -> TEMPORARY;
      case DiskException _, DamagedStoreException _, UnconfirmedWriteException _ -> SERVER_ERROR;
      case KindredException _ -> EVALUATION;
      default -> SERVER_ERROR;
    };
  }

  static String message(Throwable thrown) {
    return thrown instanceof KindredException
        ? String.valueOf(thrown.getMessage())
        : thrown.toString();
  }
}
