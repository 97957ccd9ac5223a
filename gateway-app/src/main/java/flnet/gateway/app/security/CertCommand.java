package flnet.gateway.app.security;

import picocli.CommandLine.Command;

/** Not written yet. */
@Command(name = "cert")
public final class CertCommand {}
