package flnet.gateway.app.demo;

import picocli.CommandLine.Command;

/** Not written yet. */
@Command(name = "demo")
public final class DemoCommand {}
