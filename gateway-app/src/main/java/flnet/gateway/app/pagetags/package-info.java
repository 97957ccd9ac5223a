/**
 * The tags that are made on the page: their file with its earlier versions, and the checks that a
 * change passes before it is stored and runs. Changes run on a thread that may wait for the disk.
 */
@NullMarked
package flnet.gateway.app.pagetags;

import org.jspecify.annotations.NullMarked;
