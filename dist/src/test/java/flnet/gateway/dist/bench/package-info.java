/**
 * The benchmarks, which dist/bench/run starts and no test does. They run one at a time on the main
 * thread. The gateway, the other nodes and each reference are processes of their own.
 */
@NullMarked
package flnet.gateway.dist.bench;

import org.jspecify.annotations.NullMarked;
