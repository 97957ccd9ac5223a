package flnet.gateway.opcua;

import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.security.Warnings;
import io.netty.channel.Channel;
import io.netty.channel.ChannelPipeline;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.transport.server.OpcServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;
import org.eclipse.milo.opcua.stack.transport.server.tcp.RateLimitingHandler;

/**
 * The one TCP socket that all endpoints share. Milo's start-up would hide why a bind failed, and
 * would let clients in before the address space is there, so binding waits for {@link #open}.
 */
final class Listener implements OpcServerTransport {
  private final InetSocketAddress address;
  private final Warnings warnings = new Warnings(Listener.class);
  private final Map<Channel, InetAddress> connections = new HashMap<>();
  private final OpcTcpServerTransport transport =
      new OpcTcpServerTransport(
          OpcTcpServerTransportConfig.newBuilder()
              .setChannelPipelineCustomizer(this::accept)
              .build());
  private boolean closed;

  Listener(InetSocketAddress address) {
    this.address = address;
  }

  /**
   * Begins to accept connections.
   *
   * @return false if this machine does not have the address now, or the listener is closed
   * @throws IOException with a message for the user
   */
  synchronized boolean open(OpcUaServer server) throws IOException {
    if (closed || !hasAddress()) {
      return false;
    }
    try {
      transport.bind(new RequestGate(server), address);
      return true;
    } catch (Exception e) {
      throw new IOException(
          "Cannot serve OPC UA on " + NetUtil.toSocketAddressString(address) + ": " + reason(e), e);
    }
  }

  private String reason(Exception failure) {
    if (String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT).contains("permission")) {
      return "this user may not use port "
          + address.getPort()
          + ". Set opcua.port to another, above 1023.";
    }
    return failure instanceof BindException
        ? "port "
            + address.getPort()
            + " is in use. Stop the program that has it (another gateway, or an OPC UA"
            + " discovery server), or set opcua.port to a free port."
        : failure.getMessage() + ". Check opcua.bind and opcua.port.";
  }

  @Override
  public void bind(ServerApplicationContext server, InetSocketAddress endpoint) {}

  @Override
  public synchronized void unbind() {
    closed = true;
    transport.unbind();
  }

  private boolean hasAddress() {
    try (Socket probe = new Socket()) {
      probe.bind(new InetSocketAddress(address.getAddress(), 0));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // nothing more can be done if closing fails
  private void accept(ChannelPipeline pipeline) {
    // Milo's filter drops an address's fifth connection in a second, which three clients can make.
    pipeline.remove(RateLimitingHandler.class);
    Channel channel = pipeline.channel();
    if (channel.remoteAddress() instanceof InetSocketAddress remote
        && admit(channel, remote.getAddress())) {
      pipeline.addFirst(new Connection(channel, warnings));
      channel.closeFuture().addListener(done -> forget(channel));
    } else {
      channel.close();
    }
  }

  private boolean admit(Channel channel, InetAddress from) {
    synchronized (connections) {
      if (connections.size() < Limits.CONNECTIONS
          && Collections.frequency(connections.values(), from) < Limits.CONNECTIONS_PER_ADDRESS) {
        connections.put(channel, from);
        return true;
      }
    }
    warnings.warn(
        "Refused an OPC UA connection from "
            + LogText.address(from)
            + ": the limit is "
            + Limits.CONNECTIONS
            + " connections, and "
            + Limits.CONNECTIONS_PER_ADDRESS
            + " from one address.");
    return false;
  }

  private void forget(Channel channel) {
    synchronized (connections) {
      connections.remove(channel);
    }
  }
}
