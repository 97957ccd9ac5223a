/**
 * The adapter's side of the ring: the inputs that it shows, the outputs that it sets, and their
 * audit. The adapter's thread runs all of it, except that the audit log is written on a thread of
 * its own.
 */
@NullMarked
package flnet.gateway.enip.window;

import org.jspecify.annotations.NullMarked;
