package flnet.gateway.app.pagetags;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import flnet.gateway.app.config.PageFile;
import flnet.gateway.core.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Says how one version of the page's file came about. It is the JSON in that file's second line.
 *
 * @param atMillis when it was stored, since the epoch; 0 if that is not known
 * @param action {@code save}, {@code remove}, {@code upload} or {@code back}; empty if the page did
 *     not write this version, as for the time before its first change
 * @param subject the tag, the uploaded file's name, or the number of the version gone back to
 */
@Internal
public record Version(long atMillis, String user, String action, String subject, int tags) {
  private static final Version UNKNOWN = new Version(0, "", "", "", 0);
  private static final String WARNING =
      "# The gateway's page replaces this file whole. Keep tags that you edit by hand in the configuration.";

  /** Reads a file's second line. */
  static Version parse(@Nullable String line) {
    try {
      Version read =
          line != null && line.startsWith("# {")
              ? new Gson().fromJson(line.substring(2), Version.class)
              : null;
      return read == null || read.user == null || read.action == null || read.subject == null
          ? UNKNOWN
          : read;
    } catch (JsonParseException e) {
      return UNKNOWN;
    }
  }

  /** Returns the lines that a file of this version starts with. */
  String header() {
    return PageFile.FIRST_LINE + "\n# " + new Gson().toJson(this) + "\n" + WARNING + "\n";
  }
}
