/**
 * Reads HOCON into a tree that keeps the order and the line of every key. It runs on the caller's
 * thread.
 *
 * <p>Typesafe Config evaluates the keys and the values: quoting, escapes, lists, concatenation and
 * the environment. The blocks around them are put together here, because the library's own objects
 * have no order, hide a key that is set twice, merge in quadratic time, and at 100,000 tags take
 * several times the memory.
 */
@NullMarked
package flnet.gateway.app.config.hocon;

import org.jspecify.annotations.NullMarked;
