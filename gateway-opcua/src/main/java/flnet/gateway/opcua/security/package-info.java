/**
 * Who may connect and what they may do: certificates, users, roles and the audit log. It runs on
 * the server's request threads and in the {@code user} and {@code cert} commands, never on a ring
 * thread.
 */
@NullMarked
package flnet.gateway.opcua.security;

import org.jspecify.annotations.NullMarked;
