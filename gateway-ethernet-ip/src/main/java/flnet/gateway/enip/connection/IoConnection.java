package flnet.gateway.enip.connection;

import flnet.gateway.enip.settings.Window;
import flnet.gateway.enip.window.OutputAssembly;
import flnet.gateway.enip.wire.ForwardOpen;
import flnet.gateway.enip.wire.IoPacket;
import java.net.InetAddress;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A class 1 connection. It takes an output or a heartbeat from its scanner, and keeps a stream of
 * an input going.
 */
final class IoConnection extends Connection {
  final Kind kind;
  final Production stream;
  final @Nullable OutputAssembly output;

  private ConnectionStatus.State state = ConnectionStatus.State.WAITING;
  private int lastSequence;

  IoConnection(
      ForwardOpen request,
      int consumedId,
      Peer peer,
      IoTarget target,
      Production stream,
      long nowNanos) {
    super(request, consumedId, peer, nowNanos);
    this.stream = stream;
    kind = target.kind();
    output = target.output();
  }

  /**
   * Takes a packet with this connection's id. Returns false if it is another sender's, of the wrong
   * size, or old.
   */
  boolean consume(InetAddress from, IoPacket packet, long nowNanos) {
    byte[] data = packet.data();
    boolean isNew = state == ConnectionStatus.State.WAITING || packet.sequence() - lastSequence > 0;
    if (!from.equals(peer.address())
        || IoPacket.COUNT_BYTES + data.length != request.consumed().sizeBytes()
        || !isNew
        || !feed(nowNanos)) {
      return false;
    }
    lastSequence = packet.sequence();
    if (output != null && (data[0] & 1) == 0) {
      state = ConnectionStatus.State.IDLE;
      output.idle();
    } else {
      state = ConnectionStatus.State.RUN;
      if (output != null) {
        output.run(Arrays.copyOfRange(data, IoPacket.RUN_HEADER_BYTES, data.length));
      }
    }
    return true;
  }

  Window window() {
    return stream.input.window();
  }

  ConnectionStatus status() {
    return new ConnectionStatus(
        window().name(),
        kind,
        peer.address(),
        request.produced().intervalMicros(),
        timeoutMillis(),
        stream.isMulticast(),
        state);
  }
}
