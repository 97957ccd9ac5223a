/** What every command shares: how it fails. Commands run on the main thread. */
@NullMarked
package flnet.gateway.app.cli;

import org.jspecify.annotations.NullMarked;
