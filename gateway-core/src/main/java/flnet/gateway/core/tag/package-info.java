/**
 * Tags: named, typed values over common memory and over other nodes' device memory. The records are
 * immutable, and any thread may call {@link flnet.gateway.core.tag.TagService}. The packages below
 * this one do the service's work. Nothing here runs on the ring thread.
 */
@NullMarked
package flnet.gateway.core.tag;

import org.jspecify.annotations.NullMarked;
