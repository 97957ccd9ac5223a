/**
 * What every route of the page shares: who may use it, on which thread it runs, its line in the
 * audit log, and the language of its messages.
 */
@NullMarked
package flnet.gateway.app.web.route;

import org.jspecify.annotations.NullMarked;
