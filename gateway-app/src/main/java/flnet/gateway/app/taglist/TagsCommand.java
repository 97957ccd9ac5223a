package flnet.gateway.app.taglist;

import picocli.CommandLine.Command;

/** Not written yet. */
@Command(name = "tags")
public final class TagsCommand {}
