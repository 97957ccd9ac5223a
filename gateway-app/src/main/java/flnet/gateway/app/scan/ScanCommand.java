package flnet.gateway.app.scan;

import picocli.CommandLine.Command;

/** Not written yet. */
@Command(name = "scan")
public final class ScanCommand {}
