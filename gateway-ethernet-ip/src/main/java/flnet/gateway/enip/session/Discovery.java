package flnet.gateway.enip.session;

import flnet.gateway.core.NodeClock;
import flnet.gateway.enip.connection.Port;
import flnet.gateway.enip.object.IdentityObject;
import flnet.gateway.enip.settings.AdapterSettings;
import flnet.gateway.enip.settings.Limits;
import flnet.gateway.enip.wire.Bytes;
import flnet.gateway.enip.wire.Header;
import flnet.gateway.enip.wire.Item;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.random.RandomGenerator;

/** Answers the three List commands, with which a scanner finds the adapter. */
final class Discovery {
  /** These flags say that the adapter has CIP on TCP, and class 1 on UDP. */
  private static final int SERVICE_FLAGS = 0x0120;

  private static final int SERVICE_NAME_BYTES = 16;
  private static final int MIN_SPREAD_MILLIS = 500;
  private static final int MAX_SPREAD_MILLIS = 2000;

  private record Delayed(long dueNanos, InetSocketAddress to, Header request) {}

  private final AdapterSettings settings;
  private final IdentityObject identity;
  private final Port port;
  private final RandomGenerator random;
  private final Queue<Delayed> delayed =
      new PriorityQueue<>(Comparator.comparingLong(Delayed::dueNanos));

  Discovery(AdapterSettings settings, IdentityObject identity, Port port, RandomGenerator random) {
    this.settings = settings;
    this.identity = identity;
    this.port = port;
    this.random = random;
  }

  static boolean takes(Header request) {
    return request.command() == Header.LIST_IDENTITY
        || request.command() == Header.LIST_SERVICES
        || request.command() == Header.LIST_INTERFACES;
  }

  /** Returns the packet that answers a command which it {@link #takes}. */
  byte[] answer(Header request) {
    return request.reply(
        0,
        switch (request.command()) {
          case Header.LIST_IDENTITY ->
              Item.list(
                  new Item(
                      Item.IDENTITY,
                      new Bytes()
                          .u16(Header.VERSION)
                          .socketAddress(settings.address(), Limits.MESSAGE_PORT)
                          .add(identity.listed())));
          case Header.LIST_SERVICES ->
              Item.list(
                  new Item(
                      Item.SERVICE,
                      new Bytes()
                          .u16(Header.VERSION)
                          .u16(SERVICE_FLAGS)
                          .add(
                              Arrays.copyOf(
                                  "Communications".getBytes(StandardCharsets.US_ASCII),
                                  SERVICE_NAME_BYTES))));
          default -> Item.list();
        });
  }

  /**
   * Takes a datagram. Every reply carries data and no request does, so two adapters cannot keep
   * each other busy.
   */
  void receive(InetSocketAddress from, ByteBuffer datagram, boolean broadcast, long nowNanos) {
    // A broadcast to all subnets also comes in from this machine's other interfaces.
    if (datagram.remaining() != Header.BYTES
        || !settings.admits(from.getAddress())
        || (broadcast && !port.subnet().contains(from.getAddress()))) {
      return;
    }
    Header request = Header.read(datagram);
    if (!request.isRequest() || request.sizeBytes() != 0 || !takes(request)) {
      return;
    }
    if (!broadcast || request.command() != Header.LIST_IDENTITY) {
      port.sendReply(from, answer(request));
    } else if (delayed.size() < Limits.MAX_DELAYED_REPLIES
        && delayed.stream().noneMatch(each -> each.to().equals(from))) {
      // One scanner that asks often has one reply waiting, and so leaves room for the others.
      delayed.add(
          new Delayed(
              nowNanos + random.nextLong(spreadMillis(request) * NodeClock.NANOS_PER_MILLI),
              from,
              request));
    }
  }

  long deadlineNanos() {
    return delayed.isEmpty() ? NodeClock.NEVER : delayed.element().dueNanos();
  }

  void advance(long nowNanos) {
    while (deadlineNanos() <= nowNanos) {
      Delayed next = delayed.remove();
      port.sendReply(next.to(), answer(next.request()));
    }
  }

  /**
   * Returns the time over which the devices of a network spread their replies. The context's first
   * two bytes ask for it.
   */
  private static int spreadMillis(Header request) {
    int asked = (int) request.context() & 0xFFFF;
    return asked == 0
        ? MAX_SPREAD_MILLIS
        : Math.max(MIN_SPREAD_MILLIS, Math.min(MAX_SPREAD_MILLIS, asked));
  }
}
