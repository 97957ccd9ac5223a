package flnet.gateway.dist.bench;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of the benchmarks, and the options that they share. */
@Command(
    name = "dist/bench/run",
    description =
        "Measures the built gateway: as root across a veth pair, otherwise or with BENCH_LOOPBACK=1"
            + " on loopback. JAVA_OPTS is passed to the gateway.",
    footer = "Exit status: 0 if every target is met, 1 if not, 2 for bad usage.")
public final class Bench implements Callable<Integer> {
  private interface Body {
    void run(Bench bench) throws Exception;
  }

  private static final Map<String, Body> ALL = new LinkedHashMap<>();

  static {
    ALL.put("token", TokenResponse::run);
    ALL.put("idle", TokenResponse::idle);
    ALL.put("allocation", Allocation::run);
    ALL.put("latency", Latency::run);
    ALL.put("neighbours", Latency::besideBadClients);
    ALL.put("waves", Waves::run);
    ALL.put("cpu", ServerCpu::run);
    ALL.put("throughput", Throughput::run);
    ALL.put("feed", Feed::run);
    ALL.put("page", Pages::run);
    ALL.put("recording", Recording::run);
    ALL.put("reading", HistoryReading::run);
    ALL.put("alarms", AlarmStorm::run);
    ALL.put("remote-io", RemoteIo::run);
    ALL.put("mqtt", Publishing::run);
    ALL.put("births", Births::run);
    ALL.put("plant", Plant::run);
    ALL.put("ethernet-ip", Scanning::run);
    ALL.put("memory", Memory::run);
    ALL.put("scaling", Scaling::run);
    ALL.put("soak", Soak::run);
  }

  final Report report = new Report();

  @Parameters(paramLabel = "NAME", description = "${bench.names}. Default: all.")
  private List<String> names = List.copyOf(ALL.keySet());

  @Option(names = "--quick", description = "A fifth of the time, to see that they work.")
  private boolean quick;

  @Option(
      names = "--pause",
      paramLabel = "MICROS",
      description = "token: the sleep after each token, up to 20000. Default: ${DEFAULT-VALUE}.")
  int pauseMicros = 1000;

  @Option(
      names = "--words",
      split = ",",
      paramLabel = "N",
      description = "token: the gateway's sizes, up to 8636. Default: ${DEFAULT-VALUE}.")
  List<Integer> words = List.of(17, 68, 1088, 4352);

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description =
          "How long each figure is measured. Default: 600 for soak, 60 for waves, else 5 to 30.")
  private int seconds;

  @Option(names = "--help", usageHelp = true, description = "Shows this.")
  boolean help;

  public static void main(String[] arguments) {
    Runtime.getRuntime().addShutdownHook(new Thread(Bench::endChildren));
    // Milo warns at each connection that these clients accept any server.
    ((Logger) LoggerFactory.getLogger("org.eclipse.milo")).setLevel(Level.ERROR);
    System.setProperty("bench.names", String.join(", ", ALL.keySet()));
    System.exit(new CommandLine(new Bench()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    if (!ALL.keySet().containsAll(names)
        || pauseMicros < 0
        || pauseMicros > 20_000
        || seconds < 0
        || words.stream().anyMatch(size -> size < 0 || size > 8636)) {
      System.err.println("A name is unknown, or a number is out of range.");
      CommandLine.usage(new Bench(), System.err);
      return 2;
    }
    report.machine(quick);
    for (String name : names) {
      report.heading(name);
      double stolen = Proc.stolenSeconds();
      long began = System.nanoTime();
      try {
        ALL.get(name).run(this);
      } catch (Exception | AssertionError e) {
        report.failed(e);
      }
      double share = (Proc.stolenSeconds() - stolen) / ((System.nanoTime() - began) / 1e9);
      report.figure("Time that the hypervisor took, which spoils tails", 100 * share, "% core");
    }
    return report.allMet() ? 0 : 1;
  }

  /**
   * Ends gateways, peers and brokers, but not the command that is removing the cable's namespace.
   */
  private static void endChildren() {
    ProcessHandle.current()
        .children()
        .filter(
            child ->
                child
                    .info()
                    .command()
                    .map(
                        path ->
                            path.endsWith("/java")
                                || path.endsWith("/bench-ring")
                                || path.endsWith("/bench-scanner")
                                || path.endsWith("/mosquitto"))
                    .orElse(false))
        .forEach(ProcessHandle::destroy);
  }

  /** Lets the compilers of both sides catch up. */
  void warmUp(int usualSeconds) throws InterruptedException {
    Thread.sleep(shortened(usualSeconds).toMillis());
  }

  /** How long to measure. */
  Duration window(int usualSeconds) {
    return seconds > 0 ? Duration.ofSeconds(seconds) : shortened(usualSeconds);
  }

  /** Sleeps through the window, and gives the seconds that it really took. */
  double measure(int usualSeconds) throws InterruptedException {
    long start = System.nanoTime();
    Thread.sleep(window(usualSeconds).toMillis());
    return (System.nanoTime() - start) / 1e9;
  }

  private Duration shortened(int usualSeconds) {
    return Duration.ofMillis(quick ? Math.min(usualSeconds * 200, 5000) : usualSeconds * 1000);
  }
}
