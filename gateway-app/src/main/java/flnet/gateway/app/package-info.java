/** The program's entry point. */
@NullMarked
package flnet.gateway.app;

import org.jspecify.annotations.NullMarked;
