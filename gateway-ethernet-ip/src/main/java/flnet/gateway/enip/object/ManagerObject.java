package flnet.gateway.enip.object;

import flnet.gateway.core.Internal;
import flnet.gateway.enip.connection.ConnectionLog;
import flnet.gateway.enip.connection.Connections;
import flnet.gateway.enip.connection.Opener;
import flnet.gateway.enip.wire.Bytes;
import flnet.gateway.enip.wire.Cursor;
import flnet.gateway.enip.wire.ForwardOpen;
import flnet.gateway.enip.wire.RefusalException;
import flnet.gateway.enip.wire.Reply;
import flnet.gateway.enip.wire.Request;
import flnet.gateway.enip.wire.Status;
import flnet.gateway.enip.wire.Triad;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The Connection Manager object, class 0x06. It opens and closes connections, and its attributes 1
 * to 8 count that.
 */
@Internal
public final class ManagerObject implements CipObject {
  /** The attributes from 1 on, as 4.5/2 names them. The timeouts follow as attribute 8. */
  private enum Counter {
    OPENS,
    OPEN_FORMAT_REJECTS,
    OPEN_RESOURCE_REJECTS,
    OPEN_OTHER_REJECTS,
    CLOSES,
    CLOSE_FORMAT_REJECTS,
    CLOSE_OTHER_REJECTS
  }

  private static final int TIMEOUTS = 8;

  /** In a Forward_Close, the tick and its count come before the triad. */
  private static final int BYTES_BEFORE_CLOSED_TRIAD = 2;

  private final Opener opener;
  private final Connections connections;
  private final ConnectionLog log;
  private final Map<Counter, Integer> counts = new EnumMap<>(Counter.class);

  public ManagerObject(Opener opener, Connections connections, ConnectionLog log) {
    this.opener = opener;
    this.connections = connections;
    this.log = log;
  }

  @Override
  public int classCode() {
    return 0x06;
  }

  @Override
  public int revision() {
    return 1;
  }

  @Override
  public @Nullable Bytes get(int instance, int attribute) {
    if (attribute < 1 || attribute > TIMEOUTS) {
      return null;
    }
    return new Bytes()
        .u16(
            attribute == TIMEOUTS
                ? (int) log.timeouts()
                : counts.getOrDefault(Counter.values()[attribute - 1], 0));
  }

  /**
   * The tables of 4.5/2 and 4.5/3 leave only these two answers to an object with nothing to set.
   */
  @Override
  public CompletableFuture<Status> set(Call call) {
    throw new RefusalException(
        call.request().hasAttribute() ? Status.NO_SUCH_SERVICE : Status.NOT_SETTABLE);
  }

  /** With no data these services count as unknown, as 4.5/4 expects. */
  @Override
  public boolean needsInstance(Request request) {
    return request.data().length > 0
        && (request.service() == Request.FORWARD_OPEN
            || request.service() == Request.LARGE_FORWARD_OPEN
            || request.service() == Request.FORWARD_CLOSE);
  }

  /**
   * A class 3 connection has no room for the socket addresses of an open, so these services must
   * come unconnected.
   */
  @Override
  public Reply serve(Call call) {
    if (!needsInstance(call.request()) || call.udpPort() == 0) {
      return CipObject.super.serve(call);
    }
    return call.request().service() == Request.FORWARD_CLOSE ? close(call) : open(call);
  }

  private Reply open(Call call) {
    count(Counter.OPENS);
    try {
      return opener.open(call.request(), call.peer(), call.udpPort());
    } catch (RefusalException e) {
      count(
          isMalformed(e)
              ? Counter.OPEN_FORMAT_REJECTS
              : e.status() == Status.NO_ROOM
                  ? Counter.OPEN_RESOURCE_REJECTS
                  : Counter.OPEN_OTHER_REJECTS);
      return e.reply(echo(call.request(), ForwardOpen.BYTES_BEFORE_TRIAD));
    }
  }

  /** The triad alone names the connection, so the path is only measured (4.5/6.1). */
  private Reply close(Call call) {
    count(Counter.CLOSES);
    try {
      Cursor in = call.request().cursor();
      in.skip(BYTES_BEFORE_CLOSED_TRIAD);
      Triad triad = Triad.read(in);
      int pathBytes = 2 * in.u8();
      in.skip(1 + pathBytes);
      in.end();
      connections.close(triad, call.scanner());
      return Reply.of(triad.echo());
    } catch (RefusalException e) {
      count(isMalformed(e) ? Counter.CLOSE_FORMAT_REJECTS : Counter.CLOSE_OTHER_REJECTS);
      return e.reply(echo(call.request(), BYTES_BEFORE_CLOSED_TRIAD));
    }
  }

  /** Returns the data of a refusal. Whatever a short request lacks of its triad is zeros. */
  private static byte[] echo(Request request, int bytesBeforeTriad) {
    Cursor in =
        new Cursor(
            Arrays.copyOf(request.data(), bytesBeforeTriad + Triad.BYTES), Status.TOO_LITTLE_DATA);
    in.skip(bytesBeforeTriad);
    return Triad.read(in).echo().toArray();
  }

  private static boolean isMalformed(RefusalException refusal) {
    return refusal.status() == Status.TOO_LITTLE_DATA
        || refusal.status() == Status.TOO_MUCH_DATA
        || refusal.status() == Status.BAD_CONNECTION_PATH;
  }

  private void count(Counter counter) {
    counts.merge(counter, 1, Integer::sum);
  }
}
