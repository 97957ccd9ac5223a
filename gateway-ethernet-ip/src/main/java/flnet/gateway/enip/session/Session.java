package flnet.gateway.enip.session;

import flnet.gateway.core.Internal;
import flnet.gateway.enip.connection.ExplicitConnection;
import flnet.gateway.enip.connection.Peer;
import flnet.gateway.enip.settings.Limits;
import flnet.gateway.enip.wire.Bytes;
import flnet.gateway.enip.wire.Envelope;
import flnet.gateway.enip.wire.Header;
import flnet.gateway.enip.wire.RefusalException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One TCP socket: it puts the packets together from the bytes as they come, and carries them out.
 */
@Internal
public final class Session {
  private static final int REGISTER_BYTES = 4;

  final Peer peer;

  private final Sessions all;
  private final ByteBuffer pending = ByteBuffer.allocate(Limits.MAX_DATA_BYTES).limit(Header.BYTES);

  /** The header of the packet whose data is awaited, or null while a header is. */
  private @Nullable Header header;

  /** It is 0 until the session is registered. */
  private int handle;

  private long heardAtNanos;

  Session(Peer peer, Sessions all) {
    this.peer = peer;
    this.all = all;
    heardAtNanos = all.clock.nanos();
  }

  /** Takes the next bytes from the socket. */
  public void receive(ByteBuffer bytes) {
    while (peer.isOpen() && (bytes.hasRemaining() || !pending.hasRemaining())) {
      int count = Math.min(bytes.remaining(), pending.remaining());
      pending.put(bytes.slice(bytes.position(), count));
      bytes.position(bytes.position() + count);
      if (!pending.hasRemaining()) {
        takePart();
      }
    }
  }

  /** Notes that the socket has closed, for whatever reason. */
  public void closed() {
    all.remove(this);
  }

  boolean isRegistered() {
    return handle != 0;
  }

  /** Returns when the last whole packet came. */
  long heardAtNanos() {
    return heardAtNanos;
  }

  private void takePart() {
    Header request = header;
    if (request != null) {
      byte[] data = Arrays.copyOf(pending.array(), pending.limit());
      header = null;
      pending.clear().limit(Header.BYTES);
      heardAtNanos = all.clock.nanos();
      if (request.isRequest()) {
        carryOut(request, data);
      }
      return;
    }
    request = Header.read(pending.flip());
    if (request.sizeBytes() > Limits.MAX_DATA_BYTES) {
      refuse(request, Header.BAD_LENGTH);
      peer.close();
    } else {
      header = request;
      pending.clear().limit(request.sizeBytes());
    }
  }

  private void carryOut(Header request, byte[] data) {
    switch (request.command()) {
      case Header.NOP -> {}
      case Header.REGISTER_SESSION -> register(request, data);
      case Header.UNREGISTER_SESSION -> peer.close();
      case Header.SEND_RR_DATA, Header.SEND_UNIT_DATA -> message(request, data);
      default -> {
        if (!Discovery.takes(request)) {
          refuse(request, Header.BAD_COMMAND);
        } else if (data.length > 0) {
          refuse(request, Header.BAD_LENGTH);
        } else {
          peer.send(all.discovery.answer(request));
        }
      }
    }
  }

  private void register(Header request, byte[] data) {
    byte[] version = new Bytes().u16(Header.VERSION).u16(0).toArray();
    int status =
        data.length != REGISTER_BYTES
            ? Header.BAD_LENGTH
            : isRegistered()
                ? Header.BAD_COMMAND
                : !Arrays.equals(data, version)
                    ? Header.BAD_VERSION
                    : all.admitsSession(peer.address()) ? 0 : Header.NO_ROOM;
    if (status == 0) {
      handle = all.newHandle();
    }
    peer.send(request.withHandle(status == 0 ? handle : 0).reply(status, version));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The router's future never fails.
  private void message(Header request, byte[] data) {
    if (!isRegistered() || request.handle() != handle) {
      refuse(request, Header.BAD_HANDLE);
      return;
    }
    Consumer<byte[]> answer = reply -> peer.send(request.reply(0, reply));
    try {
      if (request.command() == Header.SEND_RR_DATA) {
        Envelope.Unconnected packet = Envelope.Unconnected.read(data);
        all.router
            .route(packet.message(), peer, packet.port())
            .thenApply(packet::answer)
            .thenAccept(answer);
      } else {
        Envelope.Connected packet = Envelope.Connected.read(data);
        ExplicitConnection connection = all.connections.use(peer, packet.connectionId());
        // A connection that has ended gets no reply (4.5/6.6a).
        if (connection != null) {
          connection.serve(packet, message -> all.router.route(message, peer, 0), answer);
        }
      }
    } catch (RefusalException malformed) {
      refuse(request, Header.BAD_DATA);
    }
  }

  private void refuse(Header request, int status) {
    peer.send(request.reply(status, Bytes.NONE));
  }
}
