package flnet.gateway.app.security;

import flnet.gateway.app.config.GatewayConfig;
import flnet.gateway.core.Internal;
import flnet.gateway.opcua.security.LogText;
import flnet.gateway.opcua.security.Role;
import flnet.gateway.opcua.security.UserFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Adds, removes and lists the users who can log in over OPC UA. */
@Command(
    name = "user",
    description = "Adds, removes and lists OPC UA users. No restart is needed.",
    subcommands = {UserCommand.Add.class, UserCommand.Remove.class, UserCommand.Show.class})
@Internal
public final class UserCommand {
  @Command(
      name = "add",
      description = "Adds a user. The password comes from a prompt, or from standard input.")
  static final class Add extends DataCommand {
    @Parameters(paramLabel = "NAME", description = "The user name.")
    private String name;

    @Option(
        names = "--role",
        paramLabel = "ROLE",
        required = true,
        description = "viewer, operator or engineer.")
    private String roleName;

    @Option(
        names = "--replace",
        description = "Gives an existing user a new password and role, closing their sessions.")
    private boolean replace;

    @Override
    void run(GatewayConfig config, PrintWriter out) throws IOException {
      UserFile.checkName(name);
      Role role =
          Role.parse(roleName)
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          LogText.quote(roleName)
                              + " is not a role; use viewer, operator or engineer."));
      UserFile users = new UserFile(config.dataDir());
      boolean exists = users.roles().containsKey(name);
      if (exists && !replace) {
        throw new IllegalArgumentException(
            "The user " + name + " exists. Add --replace to set a new password and role.");
      }
      users.add(name, role, PasswordPrompt.read(name));
      out.println((exists ? "Replaced " : "Added ") + name + " as " + role.key() + ".");
    }
  }

  @Command(name = "remove", description = "Removes a user, closing their sessions.")
  static final class Remove extends DataCommand {
    @Parameters(paramLabel = "NAME", description = "The user name.")
    private String name;

    @Override
    void run(GatewayConfig config, PrintWriter out) throws IOException {
      new UserFile(config.dataDir()).remove(name);
      out.println("Removed " + name + ".");
    }
  }

  @Command(name = "list", description = "Lists the users and their roles.")
  static final class Show extends DataCommand {
    @Override
    void run(GatewayConfig config, PrintWriter out) throws IOException {
      Map<String, Role> roles = new UserFile(config.dataDir()).roles();
      roles.forEach((name, role) -> out.printf("%-8s  %s%n", role.key(), name));
      if (roles.isEmpty()) {
        out.println("There are no users in " + config.dataDir() + ". `user add` makes one.");
      }
    }
  }
}
