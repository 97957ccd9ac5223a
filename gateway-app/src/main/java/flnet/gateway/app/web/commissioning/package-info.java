/**
 * The routes with which an engineer commissions a line: raw memory, the search for what changed,
 * tags and their values, clients' trust, and files for support. Each route names its thread.
 */
@NullMarked
package flnet.gateway.app.web.commissioning;

import org.jspecify.annotations.NullMarked;
