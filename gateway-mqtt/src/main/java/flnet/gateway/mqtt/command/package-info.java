/**
 * Writes that come from the broker, whatever their format: which of them may act, and their audit.
 * Only the face's thread calls this package, and the thread {@code flnet-mqtt-audit} writes its
 * records.
 */
@NullMarked
package flnet.gateway.mqtt.command;

import org.jspecify.annotations.NullMarked;
