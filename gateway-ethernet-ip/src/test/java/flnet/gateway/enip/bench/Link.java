package flnet.gateway.enip.bench;

import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.scanner.Opened;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * A scanner's end of a class 1 connection. An owner sends in run, at first 11 22 33 44, and any
 * other kind sends a heartbeat.
 */
public final class Link {
  public static final String FIRST_OUTPUT = "11 22 33 44";
  public final Opened opened;
  private final Bench bench;
  private final InetAddress address;
  private final boolean owns;
  private String output = FIRST_OUTPUT;
  private boolean running = true;
  private boolean sending;
  private IntUnaryOperator next = last -> last + 1;
  private int sequence;
  private InetSocketAddress inputsTo;

  Link(Bench bench, InetAddress address, Opened opened) {
    this.bench = bench;
    this.address = address;
    this.opened = opened;
    owns = opened.request().isOwner();
    inputsTo = opened.group().orElse(new InetSocketAddress(address, 2222));
  }

  /** Sends a packet now and after every RPI. */
  public Link start() {
    sending = true;
    send();
    bench.every(
        opened.toAdapterMicros() / 1000,
        () -> {
          if (sending) {
            send();
          }
          return sending;
        });
    return this;
  }

  public void stop() {
    sending = false;
  }

  /** Sends one packet. */
  public void send() {
    sequence = next.applyAsInt(sequence);
    bench.send(
        address,
        !owns
            ? opened.heartbeat(sequence)
            : running ? opened.run(sequence, output) : opened.idle(sequence, output));
  }

  /** Sends an output in run, now and in the later packets. */
  public void run(String data) {
    output = data;
    running = true;
    send();
  }

  /** Sends the same output in idle, now and in the later packets. */
  public void idle() {
    running = false;
    send();
  }

  public Link nextSequence(int number) {
    sequence = number - 1;
    return this;
  }

  /** Sets how each sequence number follows from the last. */
  public void numberWith(IntUnaryOperator rule) {
    next = rule;
  }

  /** Expects the inputs at a port other than 2222. */
  public Link atPort(int port) {
    inputsTo = new InetSocketAddress(address, port);
    return this;
  }

  /** Returns all the inputs that have been sent to this connection's id and address. */
  public List<Bench.Sent> inputs() {
    return bench.inputs.stream()
        .filter(
            sent ->
                sent.to().equals(inputsTo) && sent.packet().connectionId() == opened.toScannerId())
        .toList();
  }

  /**
   * Lets time pass, and checks that each connection gets a fresh input at every RPI and that none
   * times out.
   */
  public static void assertFlow(int millis, Link... links) {
    Bench bench = links[0].bench;
    bench.run(0);
    long startNanos = bench.nanos();
    long timeouts = bench.status().timeouts();
    bench.run(millis);
    for (Link link : links) {
      List<Bench.Sent> inputs =
          link.inputs().stream().filter(sent -> sent.atNanos() > startNanos).toList();
      assertThat(inputs).hasSize((int) (1000L * millis / link.opened.toScannerMicros()));
      for (int i = 1; i < inputs.size(); i++) {
        assertThat(inputs.get(i).atNanos() - inputs.get(i - 1).atNanos())
            .isEqualTo(1000L * link.opened.toScannerMicros());
        assertThat(inputs.get(i).packet().sequence())
            .isEqualTo(inputs.get(i - 1).packet().sequence() + 1);
      }
    }
    assertThat(bench.status().timeouts()).as("timeouts").isEqualTo(timeouts);
  }

  /** Lets a second pass, and checks that no input comes. */
  public void assertSilent() {
    int before = inputs().size();
    bench.run(1000);
    assertThat(inputs()).hasSize(before);
  }
}
