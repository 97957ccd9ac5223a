package flnet.gateway.app.config;

import picocli.CommandLine.Command;

/** Not written yet. */
@Command(name = "check")
public final class CheckCommand {}
