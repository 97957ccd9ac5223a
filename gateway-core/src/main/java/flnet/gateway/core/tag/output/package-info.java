/**
 * The tags in this node's own areas: how writes share turns, the initial values, the reverts, and
 * the retained values on disk. Writes start on the caller's thread, and each network's disk thread
 * writes the file.
 */
@NullMarked
package flnet.gateway.core.tag.output;

import org.jspecify.annotations.NullMarked;
