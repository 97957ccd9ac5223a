package flnet.gateway.app.demo;

import java.net.Inet4Address;

/** The demo's EtherNet/IP adapter. */
record DemoAdapter(String address) {
  /**
   * A program on this machine reaches any loopback address from this one, unless it chooses
   * another.
   */
  private static final String WRITER = "127.0.0.1";

  /**
   * Makes the adapter of a demo. Its address is the gateway's with the next second number, and so
   * off the ring's subnet.
   */
  static DemoAdapter beside(Inet4Address gateway) {
    byte[] own = gateway.getAddress();
    return new DemoAdapter(
        "127." + ((own[1] + 1) & 0xFF) + "." + (own[2] & 0xFF) + "." + (own[3] & 0xFF));
  }

  /** Returns the adapter's part of the configuration. */
  String block() {
    return """
        ethernet-ip {
          address = "%s"
          vendor-id = 65535
          windows.press {
            input { area = 2, start = 16, size = 16 }
            output { area = 2, start = 2080, size = 4, writers = ["%s"] }
          }
        }
        networks.line1.tags.Scanner.Output { area = 2, word = 2080, count = 4, description = "The words that an EtherNet/IP scanner sets" }
        """
        .formatted(address, WRITER);
  }

  /** Returns the lines that tell how to connect a scanner. */
  String hint() {
    return """
        An EtherNet/IP scanner at %s can connect to %s, with configuration assembly 197:
          Input    assembly 100, 36 bytes   two status words, then the press's words from its force on
          Output   assembly 150, 8 bytes    watch it at ns=2;s=line1/Tags/Scanner/Output"""
        .formatted(WRITER, address);
  }
}
