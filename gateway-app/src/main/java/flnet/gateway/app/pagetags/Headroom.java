package flnet.gateway.app.pagetags;

import flnet.gateway.core.tag.Tag;
import flnet.gateway.core.tag.TagMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Keeps a change within the heap. A gateway that runs out of memory stalls and then ends, so a
 * large change is refused instead. An instance follows the tags of one change as they are made.
 */
final class Headroom {
  /** The page's tags lie in at most this many folders, each of which costs more than a tag. */
  private static final int MAX_FOLDERS = 50_000;

  /** Reading a text of tags takes about this many bytes for each of its characters, at its peak. */
  private static final int BYTES_A_CHARACTER = 32;

  /** A change puts each running tag, and each folder, into two more maps. */
  private static final int BYTES_A_RUNNING_TAG = 200;

  private static final int BYTES_A_RUNNING_FOLDER = 600;
  private static final int TAGS_BETWEEN_CHECKS = 256;

  private final Set<List<String>> folders = new HashSet<>();
  private int tags;

  /** Returns the bytes of the heap that are not in use. Garbage counts as in use. */
  static long freeBytes() {
    Runtime jvm = Runtime.getRuntime();
    return jvm.maxMemory() - jvm.totalMemory() + jvm.freeMemory();
  }

  /**
   * Refuses the change unless a text of this length can be read and joined with the running tags.
   */
  static void requireFor(long characters, TagMap running) {
    require(BYTES_A_CHARACTER * characters + bytesToCopy(running.root()));
  }

  /** Takes one more tag of the change, and refuses the change if that is too much. */
  void add(Tag tag) {
    int depth = tag.path().size() - 1;
    while (depth > 0 && folders.add(tag.path().subList(0, depth))) {
      depth--;
    }
    if (folders.size() > MAX_FOLDERS) {
      throw EditException.invalid(
          Problem.of("the page's tags would lie in more than 50,000 folders; use fewer folders"));
    }
    if (++tags % TAGS_BETWEEN_CHECKS == 0) {
      require(0);
    }
  }

  private static long bytesToCopy(TagMap.Folder folder) {
    long bytes = BYTES_A_RUNNING_FOLDER;
    for (Object child : folder.children()) {
      bytes += child instanceof TagMap.Folder inner ? bytesToCopy(inner) : BYTES_A_RUNNING_TAG;
    }
    return bytes;
  }

  /** Refuses the change unless these bytes are free, with a fifth of the heap to spare. */
  private static void require(long bytes) {
    long needed = bytes + Runtime.getRuntime().maxMemory() / 5;
    if (freeBytes() < needed) {
      System.gc();
    }
    if (freeBytes() < needed) {
      throw new EditException(
          EditException.Kind.NO_ROOM,
          "The running gateway has too little memory for so many tags. Use fewer, or raise the heap, as with JAVA_OPTS=-Xmx2g.");
    }
  }
}
