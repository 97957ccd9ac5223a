/**
 * The gateway's subclasses of Milo's subscription and monitored items: their ids, their queues,
 * event filters, and how notifications are divided among messages. Any thread may call them. The
 * package is internal to the library.
 */
@NullMarked
package flnet.gateway.opcua.monitoring;

import org.jspecify.annotations.NullMarked;
