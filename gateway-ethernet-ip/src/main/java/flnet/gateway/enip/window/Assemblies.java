package flnet.gateway.enip.window;

import flnet.gateway.core.Internal;
import flnet.gateway.core.NodeClock;
import flnet.gateway.enip.settings.Window;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The inputs and outputs of all windows, by the numbers of their assemblies. */
@Internal
public final class Assemblies {
  private final Map<Integer, InputAssembly> inputs = new TreeMap<>();
  private final Map<Integer, OutputAssembly> outputs = new HashMap<>();
  private final Map<String, OutputSender> senders = new HashMap<>();

  /**
   * Makes the assemblies, whose outputs are all zero.
   *
   * @param rings gives the network of a name
   * @param thread runs a task on the adapter's thread
   */
  public Assemblies(
      List<Window> windows,
      Function<String, Ring> rings,
      NodeClock clock,
      Executor thread,
      AuditTrail audit) {
    for (Window window : windows) {
      Ring ring = rings.apply(window.network());
      inputs.put(window.inputAssembly(), new InputAssembly(window, ring));
      if (window.output() != null) {
        OutputSender sender =
            senders.computeIfAbsent(
                window.network(), name -> new OutputSender(ring, clock, thread));
        outputs.put(
            window.outputAssembly(), new OutputAssembly(window, window.output(), sender, audit));
      }
    }
  }

  public @Nullable InputAssembly input(int assembly) {
    return inputs.get(assembly);
  }

  public @Nullable OutputAssembly output(int assembly) {
    return outputs.get(assembly);
  }

  /** Returns the numbers of all assemblies, with the three that are empty. */
  public List<Integer> numbers() {
    return Stream.of(
            inputs.keySet(),
            outputs.keySet(),
            Set.of(
                Window.CONFIGURATION_ASSEMBLY,
                Window.INPUT_ONLY_ASSEMBLY,
                Window.LISTEN_ONLY_ASSEMBLY))
        .flatMap(Set::stream)
        .toList();
  }

  /**
   * Ends every output for good. The future completes when the ring has heard what that leaves of
   * them, or cannot.
   */
  public CompletableFuture<Void> stop() {
    return CompletableFuture.allOf(
        outputs.values().stream().map(OutputAssembly::stop).toArray(CompletableFuture<?>[]::new));
  }

  /** Returns how the windows are, in the order of their numbers. */
  public List<WindowStatus> status() {
    return inputs.values().stream().map(InputAssembly::status).toList();
  }

  public long deadlineNanos() {
    long earliest = NodeClock.NEVER;
    for (OutputSender sender : senders.values()) {
      earliest = Math.min(earliest, sender.deadlineNanos());
    }
    return earliest;
  }

  public void advance(long nowNanos) {
    senders.values().forEach(sender -> sender.advance(nowNanos));
  }
}
