package flnet.gateway.mqtt.sparkplug;

import flnet.gateway.core.access.AccessException;
import flnet.gateway.core.access.Result;
import flnet.gateway.mqtt.command.Order;
import flnet.gateway.mqtt.link.Message;
import flnet.gateway.mqtt.store.Device;
import flnet.gateway.mqtt.store.Dialect;
import flnet.gateway.mqtt.store.Outbox;
import flnet.gateway.mqtt.store.Pace;
import flnet.gateway.mqtt.store.Point;
import flnet.gateway.mqtt.store.Store;
import flnet.gateway.mqtt.store.ValueType;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The edge node during one connection: when it is born, when its devices are, and what it obeys.
 */
final class EdgeSession implements Dialect.Session {
  /**
   * The broker sends a retained STATE well within this time, so after it the host is known to be
   * away.
   */
  private static final int HOST_PATIENCE_MILLIS = 2000;

  /** This many requests for a rebirth within a minute suggest that the host cannot follow. */
  private static final int MANY_REBIRTHS = 5;

  private static final int MINUTE_MILLIS = 60_000;

  private final EdgeNode node;
  private final Store store;
  private final Outbox outbox;
  private final Sender sender;
  private final int birthSequence;
  private final long openedAtMillis;
  private final Pace countUpdates;
  private final Set<Device> alive = new HashSet<>();

  /**
   * The devices whose birth the broker would not take, with the reason. They are tried again at the
   * next rebirth.
   */
  private final Map<Device, String> unborn = new LinkedHashMap<>();

  /** When the latest rebirths were asked for, the oldest first. */
  private final Deque<Long> rebirths = new ArrayDeque<>();

  private boolean hostOnline;
  private boolean over;
  private boolean birthsDue = true;
  private int revision;

  /** The counts that consumers have been told; null until the node is born. */
  private Store.@Nullable Counts told;

  EdgeSession(EdgeNode node, Outbox outbox, int birthSequence) {
    this.node = node;
    this.outbox = outbox;
    this.birthSequence = birthSequence;
    store = node.store;
    sender = new Sender(node, outbox);
    openedAtMillis = node.time.nowMillis();
    countUpdates = new Pace(node.time, Duration.ofSeconds(1));
    hostOnline = node.host == null;
  }

  @Override
  public void received(Message message) {
    String deviceCommands = node.topic("DCMD") + "/";
    if (node.host != null && message.topic().equals(node.host.topic())) {
      node.host
          .read(message)
          .ifPresent(
              online -> {
                over |= !online && isOnline();
                hostOnline = online;
              });
    } else if (message.topic().equals(node.topic("NCMD"))) {
      nodeCommand(message);
    } else if (node.settings.writes()
        && message.topic().startsWith(deviceCommands)
        && node.writes.takesCommands()) {
      deviceCommand(message.topic().substring(deviceCommands.length()), message);
    }
  }

  @Override
  public void send(boolean withHistory) {
    birthsDue |= revision != store.revision();
    if (!hostOnline || over) {
      return;
    }
    List<Device> returned =
        store.devices().stream()
            .filter(
                device ->
                    device.isHeard() && !alive.contains(device) && !unborn.containsKey(device))
            .toList();
    if ((birthsDue || !returned.isEmpty()) && mayGiveBirth()) {
      (birthsDue ? sendNodeBirth() : returned).forEach(this::sendBirth);
    }
    if (birthsDue) {
      return;
    }
    store.inTurn(outbox, device -> alive.contains(device) && sender.live(device));
    for (Device device : store.devices()) {
      // A death does not wait for room, since it voids values that a host would take for Good.
      if (!device.isHeard() && alive.remove(device)) {
        sender.deviceDeath(device);
      } else if (withHistory && alive.contains(device) && outbox.hasRoom()) {
        sender.history(device);
      }
    }
    Store.Counts counts = store.counts();
    if (told != null && !counts.equals(told) && outbox.hasRoomForNotice() && countUpdates.take()) {
      sender.nodeData(told, counts);
      told = counts;
    }
  }

  @Override
  public boolean isOnline() {
    return told != null;
  }

  @Override
  public boolean attends(Device device) {
    return isOnline() && !unborn.containsKey(device);
  }

  @Override
  public List<String> problems() {
    List<String> problems = new ArrayList<>(unborn.values());
    long now = node.time.nowMillis();
    if (node.host != null && !hostOnline && now - openedAtMillis >= HOST_PATIENCE_MILLIS) {
      problems.add(node.host.absence());
    }
    if (rebirths.size() == MANY_REBIRTHS && now - rebirths.element() < MINUTE_MILLIS) {
      problems.add(
          "A host asks for one rebirth after another. Check that no other gateway has the same mqtt.group and mqtt.edge-node, and that the broker drops no message for its size.");
    }
    return problems;
  }

  @Override
  public boolean isOver() {
    return over;
  }

  @Override
  public Message farewell() {
    return node.death(birthSequence, 0);
  }

  /** A birth stamps values with the present time, so it waits while the feed has a gap. */
  private boolean mayGiveBirth() {
    return outbox.hasRoom()
        && store.devices().stream().noneMatch(Device::isInGap)
        && node.births.take();
  }

  /** Sends NBIRTH, and returns the devices whose births must follow. */
  private List<Device> sendNodeBirth() {
    birthsDue = false;
    revision = store.revision();
    alive.clear();
    unborn.clear();
    told = store.counts();
    sender.nodeBirth(birthSequence, told);
    return store.devices().stream().filter(Device::isHeard).toList();
  }

  private void sendBirth(Device device) {
    String whyNot = sender.deviceBirth(device);
    if (whyNot == null) {
      alive.add(device);
    } else {
      unborn.put(device, whyNot);
    }
  }

  /** A rebirth does no harm, so it is obeyed whatever the host's clock says. */
  @SuppressWarnings("FutureReturnValueIgnored") // The audit log gets the outcome.
  private void nodeCommand(Message message) {
    try {
      boolean rebirth =
          Command.of(message).metrics().stream()
              .anyMatch(
                  metric ->
                      metric.name().equals(Sender.REBIRTH)
                          && Boolean.TRUE.equals(
                              metric.value(new DataType(ValueType.BOOLEAN, false))));
      if (rebirth && !message.retained() && !birthsDue) {
        birthsDue = true;
        rebirths.add(node.time.nowMillis());
        if (rebirths.size() > MANY_REBIRTHS) {
          rebirths.remove();
        }
      }
    } catch (AccessException e) {
      if (node.settings.writes() && node.writes.takesCommands()) {
        node.writes.refuse(message, e);
      }
    }
  }

  /** Sparkplug has no answer to a command. The audit log has each outcome. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void deviceCommand(String network, Message message) {
    try {
      Command command = Command.of(message);
      if (command.metrics().isEmpty()) {
        throw new AccessException(Result.DECODING_ERROR, "The command has no metric");
      }
      node.writes.perform(
          message,
          command.stamps(),
          command.metrics().stream()
              .map(
                  metric -> {
                    Point point = store.point(network, metric.name());
                    return new Order(
                        network,
                        metric.name(),
                        metric.value(point == null ? null : DataType.of(point)));
                  })
              .toList());
    } catch (AccessException e) {
      node.writes.refuse(message, e);
    }
  }
}
