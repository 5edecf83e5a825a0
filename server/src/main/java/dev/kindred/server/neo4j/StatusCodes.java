package dev.kindred.server.neo4j;

import dev.kindred.engine.QueryStoppedException;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.rpc.wire.UnconfirmedWriteException;
import dev.kindred.server.http.HttpException;
import dev.kindred.store.DamagedStoreException;
import dev.kindred.store.DiskException;
import dev.kindred.store.KindredException;
import dev.kindred.store.StoreBusyException;
import dev.kindred.store.UnknownOutcomeException;

/// Neo4j's status codes for what can go wrong. Drivers try a transaction again after a
/// `TransientError`, except after `Terminated`.
public final class StatusCodes {
  public static final String INVALID = "Neo.ClientError.Request.Invalid";
  public static final String UNAUTHORIZED = "Neo.ClientError.Security.Unauthorized";
  public static final String FORBIDDEN = "Neo.ClientError.Security.Forbidden";
  public static final String DATABASE_NOT_FOUND = "Neo.ClientError.Database.DatabaseNotFound";
  public static final String TIMED_OUT = "Neo.ClientError.Transaction.TransactionTimedOut";
  public static final String TIMED_OUT_AS_ASKED = TIMED_OUT + "ClientConfiguration";
  public static final String IN_USE = "Neo.ClientError.Transaction.TransactionAccessedConcurrently";
  public static final String TERMINATED = "Neo.TransientError.Transaction.Terminated";
  public static final String LOST_TURN = "Neo.TransientError.Transaction.LeaseExpired";
  public static final String TOO_MANY =
      "Neo.TransientError.Transaction.MaximumTransactionLimitReached";
  public static final String UNAVAILABLE = "Neo.TransientError.General.DatabaseUnavailable";
  public static final String OUT_OF_MEMORY =
      "Neo.TransientError.General.MemoryPoolOutOfMemoryError";
  public static final String UNKNOWN = "Neo.DatabaseError.General.UnknownError";

  private StatusCodes() {}

  public static String of(Throwable thrown) {
    return switch (thrown) {
      case StatusException refusal -> refusal.code();
      case StatementException refusal -> refusal.reason().code();
      case QueryStoppedException stopped ->
          switch (stopped.reason()) {
            case CANCELLED -> TERMINATED;
            case TIMEOUT -> TIMED_OUT;
            case MEMORY -> OUT_OF_MEMORY;
          };
      case HttpException refusal ->
          switch (refusal.status().code()) {
            case 401 -> UNAUTHORIZED;
            case 403 -> FORBIDDEN;
            case 503 -> UNAVAILABLE;
            default -> refusal.status().code() < 500 ? INVALID : UNKNOWN;
          };
      case UnavailableException _, StoreBusyException _ -> UNAVAILABLE;
      case OutOfMemoryError _ -> OUT_OF_MEMORY;
      case UnknownOutcomeException _, UnconfirmedWriteException _ ->
          "Neo.DatabaseError.Transaction.TransactionCommitFailed";
      case DiskException _ -> UNKNOWN;
      case DamagedStoreException _ -> "Neo.DatabaseError.General.StorageDamageDetected";
      case KindredException _ -> INVALID;
      default -> UNKNOWN;
    };
  }
}
