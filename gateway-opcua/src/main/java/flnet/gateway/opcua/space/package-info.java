/**
 * The address space: nodes, reads, subscriptions, writes, methods and events. Services run on
 * Milo's executor. A network's change thread only wakes each session's feed, which samples on that
 * executor too. Each session's events have a thread of their own.
 */
@NullMarked
package flnet.gateway.opcua.space;

import org.jspecify.annotations.NullMarked;
