package flnet.gateway.enip;

import static flnet.gateway.enip.bench.Cell.FIRST;
import static flnet.gateway.enip.bench.Cell.PRESS_WORDS;
import static flnet.gateway.enip.bench.Cell.SCANNERS;
import static flnet.gateway.enip.bench.Cell.SECOND;
import static flnet.gateway.enip.bench.Cell.THIRD;
import static flnet.gateway.enip.bench.Cell.ZEROS;
import static flnet.gateway.enip.bench.Cell.inputOnly;
import static flnet.gateway.enip.bench.Cell.listenOnly;
import static flnet.gateway.enip.bench.Cell.owner;
import static flnet.gateway.enip.bench.Cell.setOutput;
import static flnet.gateway.enip.bench.Link.FIRST_OUTPUT;
import static flnet.gateway.enip.bench.Link.assertFlow;
import static org.assertj.core.api.Assertions.assertThat;

import flnet.gateway.core.slave.Region;
import flnet.gateway.core.wire.Area;
import flnet.gateway.enip.bench.Bench;
import flnet.gateway.enip.bench.Cell;
import flnet.gateway.enip.bench.Client;
import flnet.gateway.enip.bench.Link;
import flnet.gateway.enip.bench.SteppedRing;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.settings.Window;
import flnet.gateway.enip.settings.Window.Fallback;
import flnet.gateway.fuzz.FuzzTarget;
import flnet.gateway.scanner.Cip;
import flnet.gateway.scanner.CipReply;
import flnet.gateway.scanner.Encapsulation;
import flnet.gateway.scanner.Hex;
import flnet.gateway.scanner.OpenRequest;
import flnet.gateway.scanner.Opened;
import flnet.gateway.scanner.PacketItem;
import java.io.ByteArrayOutputStream;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Gives an adapter a script of steps. Each step is a byte that chooses the way in and the sender, a
 * length of two bytes, and that many bytes. A writer owns window 0 throughout, and the senders must
 * not disturb it. Only the second of them may write window 1.
 */
class EthernetIpFuzzTest extends FuzzTarget {
  /**
   * The ways in. TCP takes raw bytes, and the two kinds of message are wrapped for a session that
   * exists.
   */
  private enum Way {
    TCP,
    UNCONNECTED,
    CONNECTED,
    UNICAST,
    BROADCAST,
    IO,
    WAIT
  }

  private static final int FROM_WRITER = 0x80;
  private static final int MAX_STEPS = 64;
  private static final int MAX_MESSAGE_BYTES = 4000;
  private static final AdapterSettings SETTINGS =
      Cell.settings(Set.copyOf(SCANNERS), window(0, FIRST), window(1, SECOND));

  /** One sender, with a session and a connection of each class. */
  private record Sender(Client client, Opened explicit, Opened io) {
    static Sender of(Client client, int serial) {
      return new Sender(
          client,
          client.open(OpenRequest.explicit().triad(serial, 1, 1)),
          client.open(inputOnly().triad(serial, 2, 1)));
    }
  }

  /** The bench of one input. Its ids are the same every time, so a seed can name them. */
  private static final class Run {
    final Bench bench = new Bench(SETTINGS);
    final Link owner = bench.session(FIRST).keep(owner().triad(1, 1, 1));
    final Sender writer = Sender.of(bench.session(SECOND), 2);
    final Sender reader = Sender.of(bench.session(THIRD), 3);

    void take(Way way, Sender sender, byte[] bytes) {
      Client client = sender.client();
      String message = Hex.of(Arrays.copyOf(bytes, Math.min(bytes.length, MAX_MESSAGE_BYTES)));
      switch (way) {
        case TCP -> client.write(bytes);
        case UNCONNECTED -> client.write(client.unconnected(message).toBytes());
        case CONNECTED -> client.write(client.connected(sender.explicit(), message).toBytes());
        case UNICAST, BROADCAST ->
            bench.ask(new InetSocketAddress(client.address(), 50_000), bytes, way == Way.BROADCAST);
        case IO -> bench.send(client.address(), bytes);
        case WAIT -> bench.run(20L * Math.min(bytes.length, 25));
      }
    }
  }

  @Override
  protected List<byte[]> seeds() {
    Run run = new Run();
    Client reader = run.reader.client();
    OpenRequest own =
        OpenRequest.owner(1, 4, 12).triad(4, 1, 1).ids(0, 4).key(Cip.key(0x1234, 12, 0x0207, 1, 1));
    Opened owned = run.writer.client().open(own);
    List<byte[]> seeds = new ArrayList<>();
    for (String message :
        List.of(
            Cip.get(4, 100, 3),
            Cip.get(0xF5, 1, 5),
            Cip.set(4, 151, 3, FIRST_OUTPUT),
            setOutput(ZEROS),
            Cip.set(0xF5, 1, 13, "01 00"),
            Cip.reset(),
            own.toOpen(),
            run.owner.opened.request().toClose(),
            listenOnly().triad(5, 1, 1).ids(0, 5).multicast().large().toOpen(),
            OpenRequest.explicit().triad(6, 1, 1).ids(0, 6).toOpen())) {
      seeds.add(
          script(
              step(Way.UNCONNECTED, 0, Hex.bytes(message)),
              step(Way.CONNECTED, FROM_WRITER, Hex.bytes(message))));
      seeds.add(
          step(
              Way.TCP,
              0,
              reader
                  .unconnected(message, PacketItem.socketAddress(0x8001, THIRD, 2223))
                  .toBytes()));
    }
    seeds.add(
        step(
            Way.TCP,
            0,
            script(
                Encapsulation.registerSession().toBytes(),
                reader.connected(run.reader.explicit(), Cip.get(1, 1, 7)).toBytes(),
                Encapsulation.request(0x04, 0, "").toBytes(),
                Encapsulation.unregisterSession(reader.handle()).toBytes())));
    seeds.add(
        script(
            step(Way.UNICAST, 0, Encapsulation.listIdentity().toBytes()),
            step(Way.BROADCAST, 0, Encapsulation.listIdentity().withContext(1).toBytes()),
            step(Way.WAIT, 0, new byte[25])));
    seeds.add(
        script(
            step(Way.IO, 0, run.reader.io().heartbeat(1).toBytes()),
            step(Way.IO, 0, run.owner.opened.run(99, ZEROS).toBytes()),
            step(Way.WAIT, 0, new byte[25])));
    seeds.add(
        script(
            step(Way.UNCONNECTED, FROM_WRITER, Hex.bytes(own.toOpen())),
            step(Way.IO, FROM_WRITER, owned.run(1, FIRST_OUTPUT).toBytes()),
            step(Way.IO, FROM_WRITER, owned.idle(2, ZEROS).toBytes()),
            step(Way.UNCONNECTED, FROM_WRITER, Hex.bytes(own.toClose()))));
    return seeds;
  }

  @Override
  protected void check(byte[] input) {
    Run run = new Run();
    boolean writerActed = false;
    ByteBuffer in = ByteBuffer.wrap(input);
    for (int steps = 0; steps < MAX_STEPS && in.remaining() >= 3; steps++) {
      int choice = in.get() & 0xFF;
      int length = in.getChar();
      byte[] bytes = new byte[Math.min(length, in.remaining())];
      in.get(bytes);
      writerActed |= choice >= FROM_WRITER;
      run.take(
          Way.values()[choice % FROM_WRITER % Way.values().length],
          choice >= FROM_WRITER ? run.writer : run.reader,
          bytes);
      assertThat(run.bench.nextTurn()).as("the owner's output").isEqualTo(FIRST_OUTPUT);
      assertThat(writerActed || run.bench.ring.sent(4).endsWith(ZEROS))
          .as("only a writer changes words")
          .isTrue();
    }
    assertFlow(100, run.owner);
    assertThat(run.bench.ring.sent(256)).as("the words of no output").endsWith(Hex.zeros(504));
    assertWellFormed(run);
  }

  @Override
  protected int mutations() {
    return 500;
  }

  private static void assertWellFormed(Run run) {
    for (Sender sender : List.of(run.writer, run.reader)) {
      for (Encapsulation answer : sender.client().read()) {
        assertThat(answer.status()).isIn(0, 0x01, 0x03, 0x64, 0x65);
        assertThat(answer.options()).isZero();
        if (answer.status() == 0 && (answer.command() == 0x6F || answer.command() == 0x70)) {
          CipReply reply = answer.reply();
          assertThat(reply.extra().isEmpty()).isEqualTo(reply.status() != 1);
        }
      }
    }
    for (Bench.Sent reply : run.bench.replies) {
      assertThat(Encapsulation.parse(Hex.bytes(reply.bytes())).items()).hasSizeLessThan(2);
      assertThat(reply.to().getPort()).isEqualTo(50_000);
    }
    for (Bench.Sent sent : run.bench.inputs) {
      assertThat(sent.packet().data()).endsWith(PRESS_WORDS);
      InetAddress to = sent.to().getAddress();
      assertThat(SCANNERS.contains(to) || to.getHostAddress().matches("239\\.192\\.2\\.3[23]"))
          .as("an input goes to a scanner or to its window's group")
          .isTrue();
    }
  }

  private static Window window(int number, Inet4Address writer) {
    return new Window(
        "w" + number,
        number,
        "line1",
        new Region(Area.TWO, 0, 4),
        new Window.Output(
            new Region(Area.TWO, SteppedRing.OWN_START + 2 * number, 2),
            Set.of(writer),
            Fallback.ZERO,
            Fallback.ZERO));
  }

  private static byte[] step(Way way, int sender, byte[] bytes) {
    return ByteBuffer.allocate(3 + bytes.length)
        .put((byte) (sender + List.of(Way.values()).indexOf(way)))
        .putChar((char) bytes.length)
        .put(bytes)
        .array();
  }

  private static byte[] script(byte[]... steps) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Stream.of(steps).forEach(all::writeBytes);
    return all.toByteArray();
  }
}
