package flnet.gateway.app.scan;

import flnet.gateway.app.assumptions.Assessment;
import flnet.gateway.app.cli.CommandException;
import flnet.gateway.app.cli.StandardOutput;
import flnet.gateway.app.cli.StopSignal;
import flnet.gateway.app.config.text.Literals;
import flnet.gateway.app.config.text.Problems;
import flnet.gateway.app.log.LogSetup;
import flnet.gateway.core.Internal;
import flnet.gateway.core.NetworkEvent;
import flnet.gateway.core.ring.NodeSettings;
import flnet.gateway.core.transport.Network;
import flnet.gateway.core.transport.NetworkSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.Inet4Address;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code scan} command. */
@Command(
    name = "scan",
    description =
        "Listens to a ring without sending: its nodes, its memory map, what is free, and whether joining is safe.")
@Internal
public final class ScanCommand implements Runnable {
  private static final int MAX_SECONDS = 86_400;

  @Option(
      names = "--address",
      paramLabel = "IP",
      required = true,
      description = "This machine's address on the ring.")
  private String address;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long to listen; Ctrl-C ends it early. Default: ${DEFAULT-VALUE}.")
  private int seconds = 6;

  @Option(names = "--json", description = "Prints the result as JSON.")
  private boolean json;

  @Spec private CommandSpec spec;

  @Override
  public void run() {
    if (seconds < 1 || seconds > MAX_SECONDS) {
      throw CommandException.badInput("--seconds is 1 to " + MAX_SECONDS + ", not " + seconds);
    }
    Survey survey = listen(parsedAddress());
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(ScanJson.of(survey));
    }
    if (survey.nodes().isEmpty()) {
      throw CommandException.failure(ScanText.silence(survey));
    }
    if (!json) {
      ScanText.print(survey, out);
    }
    StandardOutput.finish(out);
  }

  private Inet4Address parsedAddress() {
    try {
      return Literals.hostAddress(address);
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(
          "--address " + Problems.quote(address) + " " + e.getMessage());
    }
  }

  private Survey listen(Inet4Address own) {
    StopSignal stop = StopSignal.install();
    // The network's warnings are not logged, since the report has the same facts.
    LogSetup.errorsOnly();
    Set<Integer> departed = ConcurrentHashMap.newKeySet();
    CompletableFuture<String> unplugged = new CompletableFuture<>();
    // Any node number would do, since a monitor sends nothing.
    NodeSettings monitor = NodeSettings.builder(254).monitor(true).build();
    Assessment assessment = new Assessment();
    try (Network network =
        Network.tapped(new NetworkSettings("scan", own, monitor), new Listener(assessment))) {
      network.onEvent(
          event -> {
            if (event instanceof NetworkEvent.NodeLeft left) {
              departed.add(left.node());
            } else if (event instanceof NetworkEvent.Fault fault
                && fault.kind() == NetworkEvent.Fault.Kind.NO_INTERFACE) {
              // A scan fails when its address is missing, so the promise to try again is cut off.
              unplugged.complete(fault.text().replaceFirst(" Trying again.*", ""));
            }
          });
      network.start();
      Progress progress = new Progress(spec.commandLine().getErr(), own, seconds);
      for (int second = 1; second <= seconds && !stop.await(Duration.ofSeconds(1)); second++) {
        if (unplugged.isDone()) {
          throw CommandException.failure(unplugged.join());
        }
        progress.show(second, Survey.of(own, network.snapshot(), departed, assessment));
      }
      progress.end();
      return Survey.of(own, network.snapshot(), departed, assessment);
    } catch (IOException e) {
      throw CommandException.failure(String.valueOf(e.getMessage()));
    }
  }
}
