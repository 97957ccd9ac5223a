/**
 * The command server of FL-net Ver.3, through which a setting tool reaches this node from outside
 * the ring. It has a thread of its own. Reads are answered from snapshots, and only a change is
 * handed to the ring thread.
 */
@NullMarked
package flnet.gateway.core.command;

import org.jspecify.annotations.NullMarked;
