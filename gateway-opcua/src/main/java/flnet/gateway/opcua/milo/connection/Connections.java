package flnet.gateway.opcua.milo.connection;

import flnet.gateway.opcua.milo.Limits;
import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.security.Warnings;
import io.netty.channel.Channel;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The open connections, and the bounds on all of them together. Any thread may call it. */
final class Connections {
  private record Entry(Connection connection, InetAddress from) {}

  private final Warnings warnings = new Warnings(Connections.class);
  private final RequestMemory memory = new RequestMemory(Limits.REQUEST_MEMORY);
  private final Map<Channel, Entry> open = new HashMap<>();

  /**
   * Counts a channel as open until it closes. Returns empty if the server, or the client's address,
   * is at its limit of connections.
   */
  synchronized Optional<Connection> admit(Channel channel, InetAddress from) {
    if (open.size() >= Limits.CONNECTIONS
        || open.values().stream().filter(entry -> entry.from().equals(from)).count()
            >= Limits.CONNECTIONS_PER_ADDRESS) {
      warnings.warn(
          "Refused an OPC UA connection from "
              + LogText.address(from)
              + ": the limit is "
              + Limits.CONNECTIONS
              + " connections, and "
              + Limits.CONNECTIONS_PER_ADDRESS
              + " from one address.");
      return Optional.empty();
    }
    Connection connection =
        new Connection(channel, warnings, memory.new Account(), this::shedBuffers);
    open.put(channel, new Entry(connection, from));
    channel.closeFuture().addListener(done -> forget(channel));
    return Optional.of(connection);
  }

  /**
   * Closes the connection with the most buffered bytes until all together fit {@link
   * Limits#BUFFER_MEMORY}. The bytes of one that has not logged in weigh 1,000 times as much.
   */
  private void shedBuffers() {
    List<Connection> all;
    synchronized (this) {
      all = open.values().stream().map(Entry::connection).toList();
    }
    while (all.stream().mapToLong(Connection::bufferedBytes).sum() > Limits.BUFFER_MEMORY) {
      Connection largest = all.get(0);
      long most = 0;
      for (Connection each : all) {
        long weight = each.bufferedBytes() * (each.isLoggedIn() ? 1 : 1000);
        if (weight > most) {
          most = weight;
          largest = each;
        }
      }
      largest.drop(
          "unfinished requests and unread answers fill the gateway's buffers, and it had the most");
    }
  }

  private synchronized void forget(Channel channel) {
    open.remove(channel);
  }
}
