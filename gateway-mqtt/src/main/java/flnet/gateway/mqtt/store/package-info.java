/**
 * The values on their way from the tag feed to the broker, whatever their format: the latest of
 * each tag, those that wait to go out live, and the buffer for an outage. Only the face's thread
 * calls this package.
 */
@NullMarked
package flnet.gateway.mqtt.store;

import org.jspecify.annotations.NullMarked;
