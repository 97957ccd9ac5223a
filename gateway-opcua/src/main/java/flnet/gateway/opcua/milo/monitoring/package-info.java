/**
 * The gateway's subclasses of Milo's subscription and monitored items: their ids, their queues,
 * event filters, and how notifications are divided among messages. Any thread may call them.
 */
@NullMarked
package flnet.gateway.opcua.milo.monitoring;

import org.jspecify.annotations.NullMarked;
