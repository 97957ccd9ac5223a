package flnet.gateway.mqtt.command;

import flnet.gateway.core.Internal;
import org.jspecify.annotations.Nullable;

/**
 * One value that a command asks to write.
 *
 * @param path the tag's path in its network, as the sender gave it
 * @param value a Boolean, Number, String or List. Anything else is refused as of the wrong type.
 */
@Internal
public record Order(String network, String path, @Nullable Object value) {}
