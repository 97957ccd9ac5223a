/**
 * Tag lists as spreadsheets: the {@code tags import} and {@code tags export} commands. It runs on
 * the command's thread.
 */
@NullMarked
package flnet.gateway.app.taglist;

import org.jspecify.annotations.NullMarked;
