/**
 * Writes each package's list of components and its third-party notices. Maven runs this on one
 * thread while it builds the packages, and none of it is shipped.
 */
package flnet.gateway.dist.components;
