/**
 * An EtherNet/IP scanner for tests. It uses only the JDK, so that it shares no mistake with the
 * adapter. Bytes are written as hexadecimal text, such as {@code "0E 03 20 01"}. Only {@link
 * flnet.gateway.scanner.Scanner} and {@link flnet.gateway.scanner.UdpPort} open sockets. The
 * caller's thread runs everything.
 */
package flnet.gateway.scanner;
