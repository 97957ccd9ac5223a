package flnet.gateway.dist.bench;

import flnet.gateway.dist.Launcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordingFile;

/**
 * What the ring thread allocates in a turn. Without thread-local buffers, the flight recorder sees
 * every object, with its size and stack.
 */
final class Allocation {
  private static final String OURS = "flnet.";
  private static final String NETTY = "io.netty.";
  private static final String EVENT = "jdk.ObjectAllocationOutsideTLAB";
  private static final String SETTINGS =
      """
      <configuration version="2.0">
        <event name="%s">
          <setting name="enabled">true</setting>
          <setting name="stackTrace">true</setting>
        </event>
      </configuration>
      """
          .formatted(EVENT);

  private Allocation() {}

  static void run(Bench bench) throws Exception {
    try (Gateway gateway = new Gateway(1088, "")) {
      Path settings = Files.writeString(gateway.folder.resolve("allocation.jfc"), SETTINGS);
      Path recording = gateway.folder.resolve("allocation.jfr");
      // The recorder's first start throws compiled code away, so that comes before the warm-up.
      Proc process = gateway.start("-XX:-UseTLAB").ringProcess();
      jcmd(process, "JFR.start", "settings=none");
      try (Ring ring = Ring.ofOnePeer();
          Client client = new Client(gateway.port)) {
        client.subscribe(Client.words(2, 1), 100, 100, 1);
        TokenResponse.warmUp(bench, ring);
        ring.pause(1000);
        jcmd(process, "JFR.start", "name=ring", "settings=" + settings);
        ring.report();
        Instant start = Instant.now();
        bench.measure(5);
        Ring.Responses turns = ring.report().gateway();
        Instant end = Instant.now();
        jcmd(process, "JFR.stop", "name=ring", "filename=" + recording);
        print(bench.report, bytesBySite(recording, start, end), turns.rounds());
        bench.report.atMost("Tokens missed, which is no steady state", turns.missed(), "", 0);
      }
    }
  }

  private static void jcmd(Proc process, Object... command) {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    Launcher.of(jcmd, process.pid()).run(command).orFail();
  }

  private static Map<String, Long> bytesBySite(Path recording, Instant start, Instant end)
      throws IOException {
    Map<String, Long> bytes = new HashMap<>();
    boolean recorded = false;
    try (RecordingFile file = new RecordingFile(recording)) {
      while (file.hasMoreEvents()) {
        RecordedEvent event = file.readEvent();
        if (event.getEventType().getName().equals(EVENT)
            && event.getStartTime().isAfter(start)
            && event.getStartTime().isBefore(end)) {
          recorded = true;
          if (event.getThread().getJavaName().startsWith(Gateway.RING_THREAD)) {
            bytes.merge(site(event), event.getLong("allocationSize"), Long::sum);
          }
        }
      }
    }
    if (!recorded) {
      throw new IOException("This JVM recorded no allocation on any thread");
    }
    return bytes;
  }

  /** What the JDK allocates counts for whoever called it. */
  private static String site(RecordedEvent event) {
    return event.getStackTrace().getFrames().stream()
        .map(RecordedFrame::getMethod)
        .map(method -> method.getType().getName() + "." + method.getName())
        .filter(name -> name.startsWith(OURS) || name.startsWith(NETTY))
        .findFirst()
        .orElse(OURS + "unknown.site");
  }

  private static void print(Report report, Map<String, Long> bytes, double turns) {
    report.figure("Turns", turns, "");
    report.atMost("Ours, a turn", total(bytes, OURS) / turns, "bytes", 0);
    report.figure("Netty's, a turn", total(bytes, NETTY) / turns, "bytes");
    bytes.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(10)
        .forEach(
            site ->
                report.figure(
                    "  " + site.getKey().replaceFirst("^([a-z]+\\.)+", ""),
                    site.getValue() / turns,
                    "bytes"));
  }

  private static long total(Map<String, Long> bytes, String prefix) {
    return bytes.keySet().stream()
        .filter(site -> site.startsWith(prefix))
        .mapToLong(bytes::get)
        .sum();
  }
}
