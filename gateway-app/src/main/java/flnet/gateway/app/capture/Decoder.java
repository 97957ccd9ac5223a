package flnet.gateway.app.capture;

import flnet.gateway.core.wire.Frame;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Turns a capture into lines as it reads. Its memory does not grow with the capture. */
final class Decoder {
  /** How much is printed of each frame. */
  enum View {
    NOTHING,
    LINE,
    DETAIL
  }

  private static final int FRAMES_BETWEEN_FLUSHES = 256;

  private final View view;
  private final Set<Integer> nodes;
  private final PrintWriter out;
  private final Summary summary = new Summary();
  private final Set<Integer> unknownLinkTypes = new TreeSet<>();
  private long packets;
  private long printed;
  private @Nullable Sighting lastPrinted;

  /** {@code nodes} are those whose frames to print, or empty for all. */
  Decoder(View view, Set<Integer> nodes, PrintWriter out) {
    this.view = view;
    this.nodes = nodes;
    this.out = out;
  }

  /** Prints the frames and then the summary, also when the capture turns out to be broken. */
  void decode(InputStream in) throws IOException {
    PacketReader reader = PacketReader.open(in);
    try {
      for (Packet packet = reader.next(); packet != null; packet = reader.next()) {
        packets++;
        // Output is flushed whenever no input is waiting, so that a live capture shows each frame
        // at once.
        boolean flush =
            read(packet) && (++printed % FRAMES_BETWEEN_FLUSHES == 0 || in.available() == 0);
        // checkError() also flushes. It returns true once the reader of a pipe has closed it.
        if (flush && out.checkError()) {
          return;
        }
      }
    } finally {
      printSummary(reader.comment());
    }
  }

  /** Decodes the frames in one packet, and returns whether any was printed. */
  private boolean read(Packet packet) {
    Optional<LinkLayer> layer = LinkLayer.of(packet.linkType());
    if (layer.isEmpty()) {
      unknownLinkTypes.add(packet.linkType());
    }
    Datagram datagram =
        layer.flatMap(link -> link.payload(packet.bytes())).flatMap(Datagram::read).orElse(null);
    boolean any = false;
    for (Datagram each : datagram == null ? List.<Datagram>of() : datagram.onTheWire()) {
      any |= read(packet, each);
    }
    return any;
  }

  private boolean read(Packet packet, Datagram datagram) {
    Frame frame = new Frame().wrap(datagram.payload());
    if (!frame.hasHeader()) {
      summary.addOther(datagram);
      return false;
    }
    Sighting sighting = new Sighting(packets, packet.time(), datagram, frame, packet.outbound());
    List<Finding> findings = summary.add(sighting);
    boolean shown = view != View.NOTHING && passesFilter(frame, findings);
    if (shown) {
      print(sighting, findings);
    }
    return shown;
  }

  private boolean passesFilter(Frame frame, List<Finding> findings) {
    return nodes.isEmpty()
        || nodes.contains(frame.sender())
        || nodes.contains(frame.destination())
        || findings.stream().anyMatch(finding -> nodes.contains(finding.node()));
  }

  private void print(Sighting sighting, List<Finding> findings) {
    if (lastPrinted == null) {
      out.println(FrameText.HEADING);
    }
    out.println(
        FrameText.line(
            sighting, lastPrinted == null ? 0 : sighting.millisSince(lastPrinted), findings));
    if (view == View.DETAIL) {
      FrameText.detail(sighting).forEach(out::println);
    }
    lastPrinted = sighting;
  }

  private void printSummary(String comment) {
    if (lastPrinted != null) {
      out.println();
    }
    if (!comment.isEmpty()) {
      out.println("The file's comment: " + comment);
    }
    summary.print(packets, out);
    if (!unknownLinkTypes.isEmpty()) {
      out.println(
          "Packets of link type "
              + unknownLinkTypes
              + " were skipped. Capture on an Ethernet interface.");
    }
    out.flush();
  }
}
