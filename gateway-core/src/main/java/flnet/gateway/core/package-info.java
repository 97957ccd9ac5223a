/** The events, failures and clock that all layers of the FL-net node share. */
@NullMarked
package flnet.gateway.core;

import org.jspecify.annotations.NullMarked;
