package flnet.gateway.enip.session;

import flnet.gateway.core.Internal;
import flnet.gateway.enip.connection.ConnectionStatus;
import flnet.gateway.enip.window.WindowStatus;
import java.util.List;

/**
 * How the adapter is. The counts are since the gateway's start.
 *
 * @param messageConnections how many class 3 connections are open
 * @param connections the class 1 connections, the oldest first
 * @param windows the windows in the order of their numbers
 * @param refusals how many sockets, sessions and connections were refused
 * @param packetsIgnored how many class 1 datagrams were malformed, old, or of no connection
 * @param problems the refusals and timeouts of the last minute, each with its cause and fix
 */
@Internal
public record AdapterStatus(
    int sessions,
    int messageConnections,
    List<ConnectionStatus> connections,
    List<WindowStatus> windows,
    long refusals,
    long timeouts,
    long packetsSent,
    long packetsTaken,
    long packetsIgnored,
    List<String> problems) {}
