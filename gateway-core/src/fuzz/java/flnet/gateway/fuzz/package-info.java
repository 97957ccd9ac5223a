/**
 * What the fuzz targets of all modules share. Each module compiles this package with its own tests,
 * and a target runs on one thread.
 */
package flnet.gateway.fuzz;
