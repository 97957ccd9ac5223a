package flnet.gateway.app.capture;

import flnet.gateway.app.capture.Finding.Kind;
import flnet.gateway.core.wire.Frame;
import flnet.gateway.core.wire.Port;
import java.io.PrintWriter;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps a history for each ring of a capture, and sums them up. A ring is a /24 subnet. */
final class Summary {
  private static final int MAX_RINGS = 32;
  private static final int MAX_LISTED = 40;
  private static final String ROW = "  %4s  %-15s  %-10s  %9s  %6s  %7s  %4s  %s%n";
  private static final DateTimeFormatter START =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss xxx", Locale.ROOT)
          .withZone(ZoneId.systemDefault());

  /** The kinds that the summary lists even with a count of zero. */
  private static final Set<Kind> ALWAYS = EnumSet.of(Kind.REISSUE, Kind.RETRY, Kind.DEPARTURE);

  private final Map<Integer, RingHistory> rings = new LinkedHashMap<>();
  private final List<String> listed = new ArrayList<>();
  private long unlisted;
  private long frames;
  private long shortened;
  private long unfollowed;
  private long foreign;
  private int lastForeignSource;
  private @Nullable Sighting first;
  private double spanMillis;

  List<Finding> add(Sighting sighting) {
    frames++;
    shortened += sighting.datagram().isShortened() ? 1 : 0;
    first = Objects.requireNonNullElse(first, sighting);
    spanMillis = sighting.millisSince(first);
    int subnet = sighting.datagram().source() & ~0xFF;
    if (rings.size() == MAX_RINGS && !rings.containsKey(subnet)) {
      unfollowed++;
      return List.of();
    }
    List<Finding> findings =
        rings.computeIfAbsent(subnet, unused -> new RingHistory()).observe(sighting);
    findings.stream()
        .filter(finding -> finding.kind() != Kind.REMARK)
        .forEach(finding -> list(sighting, finding));
    return findings;
  }

  /** Takes a datagram with no FL-net header. */
  void addOther(Datagram datagram) {
    if (Arrays.stream(Port.values()).anyMatch(port -> port.number() == datagram.port())) {
      if (datagram.isShortened() && datagram.payload().limit() < Frame.HEADER_BYTES) {
        shortened++;
      } else {
        foreign++;
        lastForeignSource = datagram.source();
      }
    }
  }

  void print(long packets, PrintWriter out) {
    if (first == null) {
      out.println(
          "No FL-net frame in "
              + packets
              + " packets. Check that it was captured on the ring's interface.");
    } else {
      out.printf(
          Locale.ROOT,
          "FL-net frames: %d of %d packets, in %.3f s from %s%n",
          frames,
          packets,
          spanMillis / 1000,
          START.format(first.time()));
    }
    if (foreign > 0) {
      out.println(
          "Other datagrams to FL-net's ports: "
              + foreign
              + ", the last from "
              + Datagram.dotted(lastForeignSource));
    }
    if (shortened > 0) {
      out.println(
          "Captured only in part: " + shortened + ". Capture whole packets, with tcpdump -s 0.");
    }
    if (unfollowed > 0) {
      out.println(
          "From subnets after the first " + MAX_RINGS + ", and left out below: " + unfollowed);
    }
    rings.forEach((subnet, ring) -> print(subnet, ring, out));
    if (!listed.isEmpty()) {
      out.println();
      listed.forEach(out::println);
    }
    if (unlisted > 0) {
      out.println("and " + unlisted + " more; the frames' own lines have them all");
    }
  }

  private void list(Sighting sighting, Finding finding) {
    if (listed.size() == MAX_LISTED) {
      unlisted++;
    } else {
      listed.add(
          String.format(
              Locale.ROOT,
              "%7d  %s  %s",
              sighting.number(),
              FrameText.time(sighting.time()),
              finding.text()));
    }
  }

  private static void print(int subnet, RingHistory ring, PrintWriter out) {
    out.println();
    out.println("Ring " + Datagram.dotted(subnet) + "/24");
    out.printf(
        Locale.ROOT,
        ROW,
        "Node",
        "Address",
        "Name",
        "Frames",
        "Silent",
        "Retries",
        "Left",
        "Areas");
    ring.nodes.forEach(
        (number, node) -> {
          if (node.frames > 0) {
            out.printf(
                Locale.ROOT,
                ROW,
                number,
                Datagram.dotted(node.address),
                node.name.isEmpty() ? "-" : node.name,
                node.frames,
                count(node, Kind.REISSUE),
                count(node, Kind.RETRY),
                count(node, Kind.DEPARTURE),
                node.settings == null ? "-" : FrameText.areas(node.settings.frame()));
          }
        });
    ring.slaves
        .slaves()
        .forEach(
            slave ->
                out.println(
                    "  Node " + slave.node() + " was last seen as a " + slave.description()));
    DoubleSummaryStatistics rounds = ring.trail.roundsMillis;
    if (rounds.getCount() > 0) {
      out.printf(
          Locale.ROOT,
          "  Refresh cycle: %.1f ms on average (%.1f to %.1f ms)%n",
          rounds.getAverage(),
          rounds.getMin(),
          rounds.getMax());
    }
    for (Kind kind : Kind.values()) {
      long count = ring.nodes.values().stream().mapToLong(node -> count(node, kind)).sum();
      if (ALWAYS.contains(kind) || (count > 0 && kind != Kind.REMARK)) {
        out.println("  " + kind.label + ": " + count);
      }
    }
    out.println();
    ring.assessment.lines().forEach(out::println);
  }

  private static long count(NodeHistory node, Kind kind) {
    return node.findings.getOrDefault(kind, 0L);
  }
}
