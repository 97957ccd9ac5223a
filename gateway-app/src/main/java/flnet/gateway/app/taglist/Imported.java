package flnet.gateway.app.taglist;

import flnet.gateway.core.tag.TagMap;
import java.util.List;
import java.util.Set;

/**
 * The tags of a list. With no configuration, a tag that has {@code at} has only a stand-in for its
 * address on the ring.
 *
 * @param untyped the paths of such tags whose row names no type, so that their address will decide
 *     it
 * @param notes what was skipped, made writable or left unchecked, a sentence each
 */
record Imported(TagMap tags, Set<List<String>> untyped, List<String> notes) {}
