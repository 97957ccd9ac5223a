/**
 * The gateway's versions of Milo's services, with the bounds, checks and audit records that Milo
 * lacks. They run on Milo's executor.
 */
@NullMarked
package flnet.gateway.opcua.milo.service;

import org.jspecify.annotations.NullMarked;
