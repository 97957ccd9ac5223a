/**
 * Puts a node on real UDP sockets with Netty. Each network has a ring thread that owns all protocol
 * state, and two threads that keep callers' code off it: one for changes, one for answers and
 * events. The ring thread may run in a process of its own, which two more threads then serve.
 */
@NullMarked
package flnet.gateway.core.transport;

import org.jspecify.annotations.NullMarked;
