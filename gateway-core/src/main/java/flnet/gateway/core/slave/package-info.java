/**
 * What remote I/O looks like in common memory: a slave's type, where its words lie, the
 * solicitation that places them, and what its status says. These are values and pure functions, for
 * any thread.
 */
@NullMarked
package flnet.gateway.core.slave;

import org.jspecify.annotations.NullMarked;
