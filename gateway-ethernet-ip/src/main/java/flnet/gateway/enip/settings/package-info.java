/**
 * What the block {@code ethernet-ip} configures. All of it is immutable, so any thread may use it.
 */
@NullMarked
package flnet.gateway.enip.settings;

import org.jspecify.annotations.NullMarked;
