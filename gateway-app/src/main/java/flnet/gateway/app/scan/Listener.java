package flnet.gateway.app.scan;

import flnet.gateway.app.assumptions.Assessment;
import flnet.gateway.app.assumptions.Heard;
import flnet.gateway.core.ring.ReceiveTime;
import flnet.gateway.core.transport.FrameTap;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Port;
import java.nio.ByteBuffer;
import java.time.Instant;

/**
 * Hands a scan's frames to its assessment. The three ports have a socket each, so on a fast ring a
 * message can be read a little after frames that followed it on the wire.
 */
final class Listener implements FrameTap {
  private final Assessment assessment;
  private final Frame frame = new Frame();
  private long frames;

  Listener(Assessment assessment) {
    this.assessment = assessment;
  }

  @Override
  public void frame(Port port, ByteBuffer bytes, boolean sent, ReceiveTime received) {
    frames++;
    if (frame.wrap(bytes).hasHeader()
        && port.carries(frame.code())
        && frame.sender() != 0
        && frame.sender() != Frame.EVERYONE) {
      byte[] copy = new byte[bytes.remaining()];
      bytes.get(bytes.position(), copy);
      // The frame counts as a broadcast, since a monitor listens only for those.
      assessment.add(
          new Heard(
              frames,
              Instant.now().minusNanos(Math.max(0, received.ageNanos())),
              ByteBuffer.wrap(copy),
              true));
    }
  }
}
