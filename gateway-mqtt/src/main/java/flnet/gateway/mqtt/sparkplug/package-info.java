/**
 * The format {@code sparkplug}: an edge node of Sparkplug B 3.0, whose devices are the networks.
 * Comments name the specification's rules without their prefix {@code tck-id-}. Only the face's
 * thread calls this package.
 */
@NullMarked
package flnet.gateway.mqtt.sparkplug;

import org.jspecify.annotations.NullMarked;
