package flnet.gateway.app.capture;

import flnet.gateway.core.slave.Allocation;
import flnet.gateway.core.slave.Solicitation;
import flnet.gateway.core.wire.Area;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.LinkStatus;
import flnet.gateway.core.wire.Message;
import flnet.gateway.core.wire.NodeIdentity;
import flnet.gateway.core.wire.Port;
import flnet.gateway.core.wire.TransactionCode;
import flnet.gateway.core.wire.UpperLayerStatus;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Describes a frame in one line, or field by field. Times are in this machine's time zone. */
final class FrameText {
  static final String HEADING = " Packet  Time                 +ms From   To  Frame";

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSSSSS", Locale.ROOT).withZone(ZoneId.systemDefault());
  private static final String INDENT = " ".repeat(9);
  private static final HexFormat BYTES = HexFormat.ofDelimiter(" ");
  private static final int BYTES_PER_LINE = 16;

  private FrameText() {}

  /** {@code millis} is the time since the line before. */
  static String line(Sighting sighting, double millis, List<Finding> findings) {
    Frame frame = sighting.frame();
    StringBuilder line =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                "%7d  %s %8.3f %3d > %3s  ",
                sighting.number(),
                time(sighting.time()),
                millis,
                frame.sender(),
                frame.destination() == Frame.EVERYONE ? "all" : frame.destination()));
    line.append(TransactionCode.name(frame.code()));
    if (sighting.hasCyclicData()) {
      line.append(frame.code() == TransactionCode.TOKEN ? " (mode 0) with cyclic " : " ")
          .append(frame.fragmentNumber())
          .append('/')
          .append(frame.fragmentCount())
          .append(": ")
          .append(areas(frame))
          .append(", ")
          .append(state(frame));
    } else if (frame.code() == TransactionCode.SOLICITATION) {
      line.append(solicited(sighting));
    } else if (Port.JOIN.carries(frame.code())) {
      line.append(": \"").append(frame.identity().name()).append("\", ").append(areas(frame));
      line.append(frame.tokenMode() == 0 ? ", token mode 0" : "");
    } else if (Port.MESSAGE.carries(frame.code()) || sighting.isCommand()) {
      line.append(": seq ")
          .append(Integer.toUnsignedString(frame.sequence()))
          .append(message(sighting));
    }
    findings.forEach(finding -> line.append(" [").append(finding.text()).append(']'));
    return line.toString();
  }

  /** Every field under the standard's name for it, then the data. */
  static List<String> detail(Sighting sighting) {
    Frame frame = sighting.frame();
    Datagram datagram = sighting.datagram();
    ByteBuffer bytes = datagram.payload();
    List<String> lines = new ArrayList<>();
    add(
        lines,
        "%s:%d > %s:%d, %d bytes%s",
        Datagram.dotted(datagram.source()),
        datagram.sourcePort(),
        Datagram.dotted(datagram.destination()),
        datagram.port(),
        datagram.sizeBytes(),
        datagram.isShortened() ? ", of which " + bytes.limit() + " were captured" : "");
    add(
        lines,
        "TCD %d, TFL %d, BSIZE %d, CBN %d, TBN %d, V_SEQ 0x%08X, SEQ %s, M_CTL 0x%08X",
        frame.code(),
        frame.totalBytes(),
        frame.declaredBytes(),
        frame.fragmentNumber(),
        frame.fragmentCount(),
        frame.sequenceVersion(),
        Integer.toUnsignedString(frame.sequence()),
        frame.control());
    add(
        lines,
        "ULS 0x%04X, LKS 0x%02X, TW %d ms, MFT %.1f ms, RCT %d ms, token mode %d, %s",
        frame.statusBits(),
        frame.linkBits(),
        frame.tokenWatchdogMillis(),
        frame.minFrameIntervalMicros() / 1000.0,
        frame.allowableRefreshCycleMillis(),
        frame.tokenMode(),
        areas(frame));
    if (frame.code() == TransactionCode.SOLICITATION) {
      for (Solicitation entry : Solicitation.decode(frame, 0)) {
        Allocation at = entry.allocation();
        add(
            lines,
            "slave %d: inputs %s, status from area %d word %d; outputs %s, status from area %d word %d; lock ID %d",
            at.node(),
            at.inputs(),
            at.inputStatus().area().number(),
            at.inputStatus().word(),
            at.outputs(),
            at.outputStatus().area().number(),
            at.outputStatus().word(),
            entry.master());
      }
    } else if (Port.JOIN.carries(frame.code())) {
      NodeIdentity identity = frame.identity();
      add(
          lines,
          "name \"%s\", vendor \"%s\", model \"%s\"",
          identity.name(),
          identity.vendor(),
          identity.model());
    }
    for (int at = 0; at < bytes.limit(); at += BYTES_PER_LINE) {
      byte[] row = new byte[Math.min(BYTES_PER_LINE, bytes.limit() - at)];
      bytes.get(at, row);
      boolean header = at < Frame.HEADER_BYTES;
      add(
          lines,
          "%s %04x  %s",
          header ? "header" : "data  ",
          header ? at : at - Frame.HEADER_BYTES,
          BYTES.formatHex(row));
    }
    return lines;
  }

  static String time(Instant time) {
    return TIME.format(time);
  }

  static String areas(Frame frame) {
    return "area 1 " + frame.range(Area.ONE) + ", area 2 " + frame.range(Area.TWO);
  }

  private static String solicited(Sighting sighting) {
    List<Solicitation> entries = Solicitation.decode(sighting.frame(), 0);
    if (entries.isEmpty()) {
      return sighting.datagram().isShortened() ? ", not captured in full" : ", names no slave";
    }
    return entries.stream()
        .map(entry -> String.valueOf(entry.allocation().node()))
        .collect(Collectors.joining(", ", entries.size() == 1 ? " of slave " : " of slaves ", ""));
  }

  private static String state(Frame frame) {
    LinkStatus link = new LinkStatus(frame.linkBits());
    return new UpperLayerStatus(frame.statusBits())
        + (link.dataValid() ? "" : ", data not valid")
        + (link.upperLayerError() ? ", upper-layer error" : "")
        + (link.overlap() ? ", areas overlap" : "");
  }

  private static String message(Sighting sighting) {
    Message message = sighting.frame().message().orElse(null);
    if (message == null) {
      return sighting.datagram().isShortened() ? ", not captured in full" : ", sizes do not add up";
    }
    String block =
        message.blockSize() == 0
            ? ""
            : String.format(Locale.ROOT, ", %d at 0x%08X", message.blockSize(), message.address());
    String data = message.payload().length == 0 ? "" : ", " + message.payload().length + " bytes";
    if (message.code() < TransactionCode.responseTo(TransactionCode.BYTE_READ)) {
      return block + data;
    }
    return block
        + switch (message.result()) {
          case Message.SUCCESS -> ", success" + data;
          case Message.ERROR ->
              ", error "
                  + BYTES.formatHex(
                      message.payload(), 0, Math.min(BYTES_PER_LINE, message.payload().length));
          case Message.NOT_IMPLEMENTED -> ", not implemented";
          default -> ", result " + message.result();
        };
  }

  private static void add(List<String> lines, String format, Object... values) {
    lines.add(INDENT + String.format(Locale.ROOT, format, values));
  }
}
