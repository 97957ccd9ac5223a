package flnet.gateway.app.demo;

import picocli.CommandLine.Command;

/** Not written yet. */
@Command(name = "simulate")
public final class SimulateCommand {}
