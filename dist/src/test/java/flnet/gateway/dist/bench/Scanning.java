package flnet.gateway.dist.bench;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import flnet.gateway.dist.Launcher;
import flnet.gateway.dist.Station;
import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One scanner that owns 32 windows at an RPI of 10 ms, on a full ring, under each of ODVA's sets of
 * background traffic.
 */
final class Scanning {
  private static final int WINDOWS = 32;
  private static final int INPUT_WORDS = 246;
  private static final int OUTPUT_WORDS = 8;
  private static final int RPI_MILLIS = 10;

  /** This code gives a timeout of 16 RPIs. */
  private static final int MULTIPLIER = 2;

  private Scanning() {}

  static void run(Bench bench) throws Exception {
    try (Gateway gateway = new Gateway(Ring.SHARE_WORDS, "")) {
      Files.writeString(gateway.config, block(), StandardOpenOption.APPEND);
      Proc process = gateway.start();
      try (Ring ring = Ring.fullWithControl();
          Program scanner =
              new Program("bench-scanner", Cable.adapterAddress(), Cable.scannerAddress())) {
        connect(scanner);
        bench.warmUp(1);
        scanner.report();
        bench.warmUp(20);
        bench.report.figure(
            "Just after the start: deviation, gateway",
            scanner.report().get("gateway.deviation") / 1e3,
            "ms");
        ring.report();
        double cpu = process.cpuSeconds();
        long startNanos = System.nanoTime();
        for (Traffic traffic :
            Cable.takesFrames() ? List.of(Traffic.values()) : List.of(Traffic.BASELINE)) {
          measure(bench, gateway, scanner, traffic);
        }
        Ring.Figures tokens = ring.report();
        bench.report.figure(
            "CPU",
            100e9 * (process.cpuSeconds() - cpu) / (System.nanoTime() - startNanos),
            "% core");
        bench.report.figure("PSS", process.pssMegabytes(), "MB");
        JsonObject status =
            JsonParser.parseString(
                    Launcher.built().run("status", "--json", "--config", gateway.config).out())
                .getAsJsonObject()
                .getAsJsonObject("ethernetIp");
        bench.report.figure(
            "Outputs that the adapter took", status.get("packetsTaken").getAsDouble(), "");
        bench.report.atMost(
            "Connections that timed out", status.get("timeouts").getAsDouble(), "", 0);
        TokenResponse.printUnderLoad(bench.report, "", tokens);
      }
    }
  }

  /**
   * Window 0 shows area 1, which starts with the time of its frame. The others show one peer's
   * words each.
   */
  private static String block() {
    return IntStream.range(0, WINDOWS)
        .mapToObj(
            n ->
                "windows.w%1$d { number = %1$d, input { area = %2$d, start = %3$d, size = %4$d }, output { area = 2, start = %5$d, size = %6$d, writers = [%7$s] } }"
                    .formatted(
                        n,
                        n == 0 ? 1 : 2,
                        256 * Math.max(0, n - 1),
                        INPUT_WORDS,
                        8192 - OUTPUT_WORDS * (n + 1),
                        OUTPUT_WORDS,
                        Cable.scannerAddress()))
        .collect(
            Collectors.joining(
                "\n",
                "ethernet-ip { address = " + Cable.adapterAddress() + ", vendor-id = 65535\n",
                "\n}\n"));
  }

  private static void connect(Program scanner) throws IOException {
    int handle = exchange(scanner, Encapsulation.registerSession()).handle();
    for (int window = 0; window < WINDOWS; window++) {
      OpenRequest request =
          OpenRequest.owner(window, 2 * OUTPUT_WORDS, 4 + 2 * INPUT_WORDS)
              .ids(0, window)
              .intervalMillis(RPI_MILLIS)
              .multiplier(MULTIPLIER);
      Opened opened =
          Opened.parse(
              request, exchange(scanner, Encapsulation.sendRrData(handle, request.toOpen())));
      scanner.ask("drive " + Integer.toUnsignedString(opened.toAdapterId()));
    }
  }

  private static Encapsulation exchange(Program scanner, Encapsulation request) throws IOException {
    return Encapsulation.parse(
        Hex.bytes(scanner.ask("ask " + HexFormat.of().formatHex(request.toBytes()))));
  }

  private static void measure(Bench bench, Gateway gateway, Program scanner, Traffic traffic)
      throws Exception {
    Path capture =
        Station.write(
            gateway.folder.resolve("traffic.pcap"),
            traffic.frames((int) bench.window(30).toSeconds()));
    scanner.report();
    if (traffic == Traffic.BASELINE) {
      bench.measure(60);
    } else {
      Cable.replay(capture);
    }
    Map<String, Integer> figures = scanner.report();
    ToDoubleFunction<String> millis = name -> figures.get(name) / 1e3;
    String set = traffic.procedure + ": ";
    Report report = bench.report;
    report.figure(set + "Mean interval, gateway", millis.applyAsDouble("gateway.mean"), "ms");
    report.atMost(
        set + "Its distance from the RPI",
        Math.abs(100 * millis.applyAsDouble("gateway.mean") / RPI_MILLIS - 100),
        "%",
        10);
    report.figure(set + "Deviation, C", millis.applyAsDouble("reference.deviation"), "ms");
    report.atMost(
        set + "Deviation, gateway",
        millis.applyAsDouble("gateway.deviation"),
        "ms",
        0.1 * RPI_MILLIS);
    report.figure(set + "Worst jitter, C", millis.applyAsDouble("reference.jitter"), "ms");
    report.atMost(
        set + "Worst jitter, gateway",
        millis.applyAsDouble("gateway.jitter"),
        "ms",
        traffic.maxJitter * RPI_MILLIS);
    report.figure(set + "Gaps of 4 RPIs, C", figures.get("reference.gaps"), "");
    report.figure(set + "Gaps of 4 RPIs, gateway", figures.get("gateway.gaps"), "");
    report.figure(
        set + "From frame to scanner, median (of " + figures.get("delay.count") + ")",
        millis.applyAsDouble("delay.median"),
        "ms");
    report.figure(set + "From frame to scanner, p99", millis.applyAsDouble("delay.p99"), "ms");
  }
}
