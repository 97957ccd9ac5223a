/**
 * The {@code history} commands, which read the history's file whether or not the gateway runs. They
 * run on the main thread.
 */
@NullMarked
package flnet.gateway.app.history;

import org.jspecify.annotations.NullMarked;
