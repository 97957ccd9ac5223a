/**
 * The form in which values cross the pipes between a network and its ring process. Both ends are
 * always the same build, so the form has no version.
 */
@NullMarked
package flnet.gateway.core.pipe;

import org.jspecify.annotations.NullMarked;
