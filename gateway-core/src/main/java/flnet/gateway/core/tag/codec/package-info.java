/**
 * Turns a tag's bytes into its value, and a value into bytes. The classes keep no state, so any
 * thread may call them.
 */
@NullMarked
package flnet.gateway.core.tag.codec;

import org.jspecify.annotations.NullMarked;
