/**
 * An adapter, its ring and its scanners in virtual time. The test's thread runs them all, and no
 * socket is opened.
 */
package flnet.gateway.enip.bench;
