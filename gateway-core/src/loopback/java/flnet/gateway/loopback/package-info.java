/**
 * Gives each socket test a ring and TCP ports that no other test has, whether that runs in another
 * thread, another JVM or another build. Every module compiles this package with its tests. Any
 * thread may call it.
 */
package flnet.gateway.loopback;
