/**
 * Files that commands read and write: one that is replaced whole, a temporary folder, and a zip
 * file whose size is bounded. It runs on the command's thread.
 */
@NullMarked
package flnet.gateway.app.file;

import org.jspecify.annotations.NullMarked;
