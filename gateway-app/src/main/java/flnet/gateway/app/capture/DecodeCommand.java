package flnet.gateway.app.capture;

import picocli.CommandLine.Command;

/** Not written yet. */
@Command(name = "decode")
public final class DecodeCommand {}
