package flnet.gateway.enip.wire;

import flnet.gateway.core.Internal;

/**
 * The name of a connection: its serial number (2 bytes), and the scanner's vendor id (2) and serial
 * number (4).
 */
@Internal
public record Triad(int serial, int vendorId, int scannerSerial) {
  public static final int BYTES = 8;

  public static Triad read(Cursor in) {
    return new Triad(in.u16(), in.u16(), in.u32());
  }

  Bytes addTo(Bytes out) {
    return out.u16(serial).u16(vendorId).u32(scannerSerial);
  }

  /** Returns the data of the reply to a close, and of any refusal. */
  public Bytes echo() {
    return addTo(new Bytes()).u16(0);
  }
}
