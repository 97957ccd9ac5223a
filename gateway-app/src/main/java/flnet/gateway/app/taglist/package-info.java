/**
 * Tag lists as plants keep them: the {@code tags import} and {@code tags export} commands. It runs
 * on the command's thread.
 *
 * <p>An import finds the {@code Header} in a {@code ListFile}, works out the {@code Layout} of its
 * columns, and has {@code ListImport} turn each row into the keys that a configuration file would
 * give.
 */
@NullMarked
package flnet.gateway.app.taglist;

import org.jspecify.annotations.NullMarked;
