/**
 * The MQTT face, which publishes the tag feed to a broker. The thread {@code flnet-mqtt} owns all
 * of its state, in this package and those below it. Only {@link flnet.gateway.mqtt.MqttFace} may be
 * called from another thread.
 */
@NullMarked
package flnet.gateway.mqtt;

import org.jspecify.annotations.NullMarked;
