/**
 * An EtherNet/IP adapter that shows windows of common memory to scanners. It has one thread for its
 * sockets and timers, one for the audit log, and one that follows the machine's address. None of
 * its work runs on a ring thread. Comments cite ODVA's test documents: 4.5/6.3 is a section and
 * step of PUB00166, and P12.5 a procedure of PUB00095.
 */
@NullMarked
package flnet.gateway.enip;

import org.jspecify.annotations.NullMarked;
