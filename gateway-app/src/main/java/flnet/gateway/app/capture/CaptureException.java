package flnet.gateway.app.capture;

import java.io.IOException;

/** The rest of a capture cannot be read. The message continues a sentence about the file. */
final class CaptureException extends IOException {
  private final boolean cutOff;

  private CaptureException(String message, boolean cutOff) {
    super(message);
    this.cutOff = cutOff;
  }

  static CaptureException cutOff() {
    return new CaptureException("is cut off; everything before that point has been read", true);
  }

  static CaptureException damaged(String how) {
    return new CaptureException(
        "is damaged: " + how + ". Copy it again, in binary mode, or capture again", false);
  }

  static CaptureException notACapture() {
    return new CaptureException(
        "is not a pcap or pcapng capture; write one with tcpdump -w, or save one in Wireshark",
        false);
  }

  boolean isCutOff() {
    return cutOff;
  }
}
