package flnet.gateway.app.security;

import picocli.CommandLine.Command;

/** Not written yet. */
@Command(name = "user")
public final class UserCommand {}
