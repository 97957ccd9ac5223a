/**
 * Small files that are replaced whole and carry a checksum. Their owners' own threads read and
 * write them, never the ring thread.
 */
@NullMarked
package flnet.gateway.core.file;

import org.jspecify.annotations.NullMarked;
