/** What every layer of the FL-net node reports with: its events and its failures. */
@NullMarked
package flnet.gateway.core;

import org.jspecify.annotations.NullMarked;
