/**
 * The packets of EtherNet/IP and the messages of CIP, the protocol that it carries. Numbers are
 * little-endian unless said. O to T is from the scanner to the adapter, and T to O the reverse.
 * Nothing here has a thread of its own.
 */
@NullMarked
package flnet.gateway.enip.wire;

import org.jspecify.annotations.NullMarked;
