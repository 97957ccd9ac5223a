package flnet.gateway.opcua.milo.connection;

import flnet.gateway.core.Internal;
import flnet.gateway.opcua.milo.Limits;
import io.netty.channel.Channel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.channel.SecureChannel;
import org.eclipse.milo.opcua.stack.core.transport.TransportProfile;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/**
 * One request on its way to its answer. It is the context that every service gets, and tells the
 * service how large the answer may be. A service reserves heap here before it builds a large
 * answer.
 */
@Internal
public final class Exchange implements ServiceRequestContext {
  /** The bytes that an answer needs besides its results: its type, header and array lengths. */
  private static final int ENVELOPE_BYTES = 128;

  /** An answer that takes no more heap than this needs no reservation, and so never waits. */
  private static final int FREE_BYTES = 32 << 10;

  private final ServiceRequestContext transport;
  private final Connection connection;
  private final Semaphore answerBytes;
  private final CompletableFuture<Boolean> queued = new CompletableFuture<>();
  private int reservedBytes;
  private boolean ended;

  /** {@code answerBytes} has a permit for each byte of {@link Limits#ANSWER_MEMORY}. */
  Exchange(ServiceRequestContext transport, Connection connection, Semaphore answerBytes) {
    this.transport = transport;
    this.connection = connection;
    this.answerBytes = answerBytes;
  }

  public static Exchange of(ServiceRequestContext context) {
    return (Exchange) context;
  }

  public Connection connection() {
    return connection;
  }

  /** Says that this Publish request has its place, so that the connection's next may follow. */
  public void markQueued() {
    queued.complete(true);
  }

  CompletableFuture<?> queued() {
    return queued;
  }

  /** The bytes that the results may take, in the largest answer that this client accepts. */
  public int room(Session session) {
    long ofSession = session.getMaxResponseMessageSize().longValue();
    int ofConnection = connection.maxAnswerBytes();
    return (int) (ofSession == 0 ? ofConnection : Math.min(ofSession, ofConnection))
        - ENVELOPE_BYTES;
  }

  /** Refuses a request whose results could not be delivered. Call it before anything is done. */
  public void requireRoom(Session session, long resultBytes) throws UaException {
    if (resultBytes > room(session)) {
      throw new UaException(StatusCodes.Bad_ResponseTooLarge);
    }
  }

  /** Waits until the answer may take this much heap, or refuses the request. */
  public void reserve(long heapBytes) throws UaException {
    if (heapBytes > FREE_BYTES
        && !reserve((int) Math.min(heapBytes, Limits.ANSWER_SHARE), Limits.WAITING_TIME)) {
      throw new UaException(StatusCodes.Bad_ServerTooBusy);
    }
  }

  /** Lets the answer take this much more heap, if that is free now. */
  public boolean tryReserve(int heapBytes) {
    return reserve(heapBytes, Duration.ZERO);
  }

  /**
   * Releases the heap that this request reserved. It is called when the answer is ready to encode.
   */
  synchronized void end() {
    ended = true;
    answerBytes.release(reservedBytes);
    connection.answerShare().release(reservedBytes);
    reservedBytes = 0;
  }

  /**
   * Reserves heap from the connection's share and then from the server's. In that order, a
   * connection's many requests wait behind each other and not ahead of other clients.
   */
  private boolean reserve(int heapBytes, Duration patience) {
    long deadlineNanos = System.nanoTime() + patience.toNanos();
    if (!acquire(connection.answerShare(), heapBytes, patience.toNanos())) {
      return false;
    }
    if (!acquire(answerBytes, heapBytes, deadlineNanos - System.nanoTime())) {
      connection.answerShare().release(heapBytes);
      return false;
    }
    synchronized (this) {
      reservedBytes += heapBytes;
      if (ended) {
        end();
      }
      return !ended;
    }
  }

  /**
   * Takes permits, and returns false if they do not come in time. With a patience of 0 or less it
   * takes free permits at once, even if other threads are waiting for more.
   */
  public static boolean acquire(Semaphore permits, int count, long patienceNanos) {
    try {
      return patienceNanos <= 0
          ? permits.tryAcquire(count)
          : permits.tryAcquire(count, patienceNanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  @Override
  public String getEndpointUrl() {
    return transport.getEndpointUrl();
  }

  @Override
  public TransportProfile getTransportProfile() {
    return transport.getTransportProfile();
  }

  @Override
  public Channel getChannel() {
    return transport.getChannel();
  }

  @Override
  public SecureChannel getSecureChannel() {
    return transport.getSecureChannel();
  }

  @Override
  public Long receivedAtNanos() {
    return transport.receivedAtNanos();
  }
}
