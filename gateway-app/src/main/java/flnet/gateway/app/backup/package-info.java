/**
 * The commands {@code backup} and {@code restore}, which carry a gateway's configuration,
 * certificates, users and retained values in one zip file. It runs on the command's thread.
 */
@NullMarked
package flnet.gateway.app.backup;

import org.jspecify.annotations.NullMarked;
