/**
 * Reads a configuration into validated records, and holds the {@code check} command. It runs on the
 * caller's thread, touches no network, and keeps nothing between two loads.
 */
@NullMarked
package flnet.gateway.app.config;

import org.jspecify.annotations.NullMarked;
