/**
 * One connection to the broker, and the words for each way in which it can fail. Each connection
 * has a network thread of its own, {@code flnet-mqtt-io}, which hands all that happens to the
 * face's thread.
 */
@NullMarked
package flnet.gateway.mqtt.link;

import org.jspecify.annotations.NullMarked;
