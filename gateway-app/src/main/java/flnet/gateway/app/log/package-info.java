/**
 * The log and the audit log. Any thread may log without waiting: the console and the file each have
 * a bounded queue and a thread. Audit records are written by the thread that answers the client.
 */
@NullMarked
package flnet.gateway.app.log;

import org.jspecify.annotations.NullMarked;
