package flnet.gateway.dist;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A minimal Debian with Java, booted by systemd-nspawn. Its only network is its own loopback. */
final class Container implements AutoCloseable {
  /** Making this takes a minute or two, so it is kept until the build is cleaned. */
  private static final Path PRISTINE = Launcher.INSTALL.resolveSibling("debian-root.tar");

  private final Path root;
  private Launched nspawn;
  private long init;

  Container(Path folder) throws IOException {
    if (!Files.exists(PRISTINE)) {
      bootstrap();
    }
    root = Files.createDirectory(folder.resolve("root"));
    Launcher.of("tar", "-xf", PRISTINE, "-C", root, "--exclude=./dev/*").run().orFail();
    boot();
  }

  /** The place on this machine of a path in the container. */
  Path file(String path) {
    return root.resolve(path.substring(1));
  }

  /** Runs a shell command as root. */
  Launched.Result tryTo(String command) {
    return Launcher.of(
            "nsenter",
            "--target",
            init,
            "--all",
            "--root",
            "--wd",
            "env",
            "-i",
            "PATH=/usr/sbin:/usr/bin:/sbin:/bin",
            "sh",
            "-c",
            command)
        .run();
  }

  /** Runs a shell command that must succeed, and gives its output without the last line's end. */
  String run(String command) {
    return tryTo(command).orFail().strip();
  }

  void reboot() {
    close();
    boot();
  }

  @Override
  public void close() {
    nspawn.stop();
    nspawn.close();
  }

  private void boot() {
    nspawn =
        Launcher.of(
                "systemd-nspawn",
                "--directory",
                root,
                "--private-network",
                "--register=no",
                "--keep-unit",
                "--console=pipe",
                "--boot")
            .start("systemd.firstboot=off");
    await()
        .atMost(Launched.PATIENCE)
        .ignoreExceptions()
        .untilAsserted(
            () -> {
              init =
                  ProcessHandle.of(nspawn.pid())
                      .orElseThrow(() -> new AssertionError(nspawn.output()))
                      .children()
                      .findFirst()
                      .orElseThrow()
                      .pid();
              run("systemctl is-system-running --wait | grep -E 'running|degraded'");
            });
  }

  /** It takes the packages from this machine's own Debian sources. */
  private static void bootstrap() throws IOException {
    Path sources =
        Stream.of("/etc/apt/sources.list.d/debian.sources", "/etc/apt/sources.list")
            .map(Path::of)
            .filter(Files::exists)
            .findFirst()
            .orElseThrow();
    Path partial = PRISTINE.resolveSibling("debian-root.partial.tar");
    String packages = "systemd,systemd-sysv,procps,passwd,socat,default-jre-headless";
    try (Launched mmdebstrap =
        Launcher.of(
                "mmdebstrap",
                "--variant=minbase",
                "--include=" + packages,
                "--aptopt=Acquire::Retries \"3\"",
                "",
                partial,
                sources)
            .start()) {
      await().atMost(Launched.PATIENCE.multipliedBy(10)).until(() -> !mmdebstrap.isAlive());
      mmdebstrap.awaitExit().orFail();
    }
    Files.move(partial, PRISTINE);
  }
}
