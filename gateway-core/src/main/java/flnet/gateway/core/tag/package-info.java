/**
 * Tags: named, typed values over common memory and over other nodes' device memory. The records are
 * immutable, and {@link flnet.gateway.core.tag.TagService} may be called from any thread. Each
 * service has one thread for polling and one for the disk; nothing here runs on the ring thread.
 */
@NullMarked
package flnet.gateway.core.tag;

import org.jspecify.annotations.NullMarked;
