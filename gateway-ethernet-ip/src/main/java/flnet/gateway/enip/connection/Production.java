package flnet.gateway.enip.connection;

import flnet.gateway.enip.window.InputAssembly;
import flnet.gateway.enip.wire.Bytes;
import flnet.gateway.enip.wire.ForwardOpen;
import flnet.gateway.enip.wire.IoPacket;
import java.net.InetSocketAddress;
import java.util.Arrays;

/**
 * Sends a window's input to one address at a fixed interval. The multicast connections of a window
 * share one.
 */
final class Production {
  final InputAssembly input;
  final int id;
  final InetSocketAddress to;
  final ForwardOpen.Direction parameters;

  private long dueNanos;
  private int sequence;
  private int count;
  private byte[] last = Bytes.NONE;

  /** Makes a stream whose first packet is due at once (4.5/7c). */
  Production(
      InputAssembly input,
      int id,
      InetSocketAddress to,
      ForwardOpen.Direction parameters,
      long nowNanos) {
    this.input = input;
    this.id = id;
    this.to = to;
    this.parameters = parameters;
    dueNanos = nowNanos;
  }

  boolean isMulticast() {
    return parameters.type() == ForwardOpen.Type.MULTICAST;
  }

  long deadlineNanos() {
    return dueNanos;
  }

  /** Sends the next packet if it is due, and returns whether it was. */
  boolean advance(long nowNanos, Port port) {
    if (nowNanos < dueNanos) {
      return false;
    }
    // The times stay on one grid, so lateness does not add up. Packets that a pause has missed are
    // left out.
    long intervalNanos = 1000 * parameters.intervalMicros();
    dueNanos += ((nowNanos - dueNanos) / intervalNanos + 1) * intervalNanos;
    byte[] data = input.read();
    if (!Arrays.equals(data, last)) {
      count++;
      last = data;
    }
    port.sendIo(to, new IoPacket(id, ++sequence, count, data).toBytes());
    return true;
  }
}
