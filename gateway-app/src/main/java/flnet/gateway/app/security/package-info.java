/**
 * The {@code user} and {@code cert} commands. They run on the main thread and only change files in
 * the data folder, which a running gateway reads for itself.
 */
@NullMarked
package flnet.gateway.app.security;

import org.jspecify.annotations.NullMarked;
