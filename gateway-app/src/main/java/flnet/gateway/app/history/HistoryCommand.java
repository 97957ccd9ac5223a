package flnet.gateway.app.history;

import flnet.gateway.core.Internal;
import picocli.CommandLine.Command;

/** The {@code history} commands. */
@Command(
    name = "history",
    description = "Gives what the gateway has recorded.",
    subcommands = HistoryExportCommand.class)
@Internal
public final class HistoryCommand {}
