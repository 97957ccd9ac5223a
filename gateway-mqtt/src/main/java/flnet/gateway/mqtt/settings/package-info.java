/** The block {@code mqtt} of a configuration, as immutable values that any thread may read. */
@NullMarked
package flnet.gateway.mqtt.settings;

import org.jspecify.annotations.NullMarked;
