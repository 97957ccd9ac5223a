/**
 * Who may write, and the audit of it, for every face of the gateway. A face asks {@link
 * flnet.gateway.core.access.WriteRules} for a permission, requires it of the actor, writes through
 * the tag service, and gives the result to the {@link flnet.gateway.core.access.Audit}. Any thread
 * but the ring thread may call it.
 */
@NullMarked
package flnet.gateway.core.access;

import org.jspecify.annotations.NullMarked;
