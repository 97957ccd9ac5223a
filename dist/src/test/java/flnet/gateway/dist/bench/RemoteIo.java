package flnet.gateway.dist.bench;

import flnet.gateway.dist.UaClient;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.UaException;

/** From an OPC UA write to the output of a slave, on a ring of 64 fixed slaves. */
final class RemoteIo {
  private static final String CONFIGURATION =
      """
      networks.line {
        address = 127.0.250.100
        ack-layout = assumed
        token-watchdog = 255ms
        area1 { start = 256, size = 256 }
        area2 { start = 1024, size = 1024 }
      %s
      }
      opcua { bind = 127.0.0.1, port = %d, security = [None], anonymous = engineer }
      web.enabled = false
      """;

  private final Rack rack;
  private final UaClient client;
  private final Random random = new Random(64);
  private final List<Double> toOutput = new ArrayList<>();
  private final List<Double> toAnswer = new ArrayList<>();
  private final List<Double> cycles = new ArrayList<>();
  private volatile long changedNanos;
  private int failed;

  private RemoteIo(Rack rack, UaClient client) {
    this.rack = rack;
    this.client = client;
    rack.devices.forEach(device -> device.onChange(() -> changedNanos = System.nanoTime()));
  }

  static void run(Bench bench) throws Exception {
    String slaves =
        IntStream.rangeClosed(1, Rack.SLAVES)
            .mapToObj(
                "remote-io.S%1$d { node = %1$d, inputs = 64, outputs = 64, run = auto }"::formatted)
            .collect(Collectors.joining("\n"));
    try (Gateway gateway = new Gateway(0, "")) {
      Files.writeString(gateway.config, CONFIGURATION.formatted(slaves, gateway.port));
      gateway.start();
      try (Rack rack = new Rack("127.0.250.1");
          UaClient client = new UaClient(gateway.port)) {
        IntStream.rangeClosed(1, Rack.SLAVES)
            .forEach(node -> client.awaitValue("line/RemoteIo/S" + node + "/State", "Running"));
        new RemoteIo(rack, client).toggleFor(bench.window(15));
        RemoteIo measured = new RemoteIo(rack, client);
        measured.toggleFor(bench.window(30));
        measured.print(bench.report);
      }
    }
  }

  /** Toggles one output after another, with a pause that spreads the writes over the round. */
  private void toggleFor(Duration window) throws UaException {
    for (long endNanos = System.nanoTime() + window.toNanos(); System.nanoTime() < endNanos; ) {
      int slave = random.nextInt(Rack.SLAVES);
      int point = random.nextInt(Rack.TYPE.outputs());
      boolean value = !rack.devices.get(slave).outputs().get(point);
      LockSupport.parkNanos(random.nextInt(10_000_000));
      long startNanos = System.nanoTime();
      boolean good =
          client.write("line/RemoteIo/S" + (slave + 1) + "/Out/" + point, value).isGood();
      long answerNanos = System.nanoTime();
      if (good && rack.devices.get(slave).outputs().get(point) == value) {
        toOutput.add((changedNanos - startNanos) / 1e6);
        toAnswer.add((answerNanos - startNanos) / 1e6);
        cycles.add(
            ((Number) client.read("line/Ring/RefreshCycleTime").value().value()).doubleValue());
      } else {
        failed++;
      }
    }
  }

  private void print(Report report) {
    report.figure("Writes to 64 slaves, on loopback", toOutput.size(), "");
    report.atMost("Writes that failed, or were Good before the output moved", failed, "", 0);
    report.figure("Refresh cycle, median", share(cycles, 0.5), "ms");
    report.figure("From the write to the output, median", share(toOutput, 0.5), "ms");
    report.figure("From the write to the output, p99", share(toOutput, 0.99), "ms");
    report.figure("From the write to the output, worst", share(toOutput, 1), "ms");
    report.figure("From the write to its Good answer, median", share(toAnswer, 0.5), "ms");
  }

  private static double share(List<Double> values, double share) {
    return values.stream()
        .sorted()
        .skip((long) (share * (values.size() - 1)))
        .findFirst()
        .orElseThrow();
  }
}
