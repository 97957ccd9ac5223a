package flnet.gateway.app.service;

import picocli.CommandLine.Command;

/** Not written yet. */
@Command(name = "run")
public final class RunCommand {}
