/**
 * Tables of text, from CSV files and from workbooks. It knows nothing of tags, and runs on the
 * command's thread.
 *
 * <p>Workbooks are read with the JDK's zip and XML classes. The fastexcel reader, whose writer we
 * use, gives neither merged cells nor a number as its format shows it, and bounds nothing that it
 * unpacks.
 */
@NullMarked
package flnet.gateway.app.sheet;

import org.jspecify.annotations.NullMarked;
