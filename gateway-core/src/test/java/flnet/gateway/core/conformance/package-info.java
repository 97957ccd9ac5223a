/**
 * The class 1 tests of JEM 1480, in virtual time on the test's own thread. The scripted equipment
 * shares no code with the product: it builds and reads its frames itself.
 */
@NullMarked
package flnet.gateway.core.conformance;

import org.jspecify.annotations.NullMarked;
