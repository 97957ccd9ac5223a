/**
 * What configuration files and tag lists share: decoding a file, reading numbers and words as
 * people type them, and collecting errors. It runs on the caller's thread.
 */
@NullMarked
package flnet.gateway.app.config.text;

import org.jspecify.annotations.NullMarked;
