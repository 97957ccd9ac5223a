/**
 * The tag feed, which tells every face which tags have changed. A consumer takes either the latest
 * values, on a thread of its own choice, or every turn's values from a {@link
 * flnet.gateway.core.feed.Journal}, which the network's turn thread fills. Nothing here runs on the
 * ring thread.
 */
@NullMarked
package flnet.gateway.core.feed;

import org.jspecify.annotations.NullMarked;
