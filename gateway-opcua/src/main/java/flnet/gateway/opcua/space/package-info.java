/**
 * The gateway's namespace as Milo sees it. This package hands Milo's calls on to the packages below
 * it, and runs on Milo's executor.
 */
@NullMarked
package flnet.gateway.opcua.space;

import org.jspecify.annotations.NullMarked;
