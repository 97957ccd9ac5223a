package flnet.gateway.enip.object;

import flnet.gateway.enip.connection.Peer;
import flnet.gateway.enip.wire.Request;
import java.net.InetAddress;

/**
 * A request, and how it came.
 *
 * @param udpPort where the scanner wants unicast inputs; 0 if the request came on a class 3
 *     connection
 */
record Call(Request request, Peer peer, int udpPort) {
  InetAddress scanner() {
    return peer.address();
  }
}
