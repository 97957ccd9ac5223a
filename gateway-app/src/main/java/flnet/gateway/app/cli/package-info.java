/**
 * What every command shares: how it fails, and how it is told to stop. Commands run on the main
 * thread; signals arrive on threads of the JVM's.
 */
@NullMarked
package flnet.gateway.app.cli;

import org.jspecify.annotations.NullMarked;
