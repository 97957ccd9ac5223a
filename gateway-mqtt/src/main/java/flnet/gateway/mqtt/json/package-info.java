/**
 * The format {@code json}, with a topic for each tag. Only the face's thread calls this package.
 */
@NullMarked
package flnet.gateway.mqtt.json;

import org.jspecify.annotations.NullMarked;
