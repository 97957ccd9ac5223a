/**
 * Spares tests the making of a server key. The modules that start servers compile this package with
 * their tests. Any thread may call it.
 */
package flnet.gateway.keys;
