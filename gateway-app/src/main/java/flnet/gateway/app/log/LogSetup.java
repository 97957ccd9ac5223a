package flnet.gateway.app.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import flnet.gateway.core.Internal;
import flnet.gateway.opcua.security.AuditLog;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * Sends the log to standard error, so that standard output holds only a command's result. Logback
 * finds this class by itself when the first logger is made.
 */
@Internal
public final class LogSetup extends ContextAwareBase implements Configurator {
  private static final LogFile.Rotation LOG_FILES = new LogFile.Rotation(10 << 20, 9);
  private static final LogFile.Rotation AUDIT_FILES = new LogFile.Rotation(10 << 20, 49);

  private final LogQueue console = new LogQueue();
  private final LogQueue file = new LogQueue();

  @Override
  public ExecutionStatus configure(LoggerContext loggers) {
    setContext(loggers);
    loggers.putObject(LogSetup.class.getName(), this);
    console.startWith(started(new Console()));
    Runtime.getRuntime().addShutdownHook(new Thread(this::flush, "log-flush"));

    Logger root = loggers.getLogger(Logger.ROOT_LOGGER_NAME);
    root.setLevel(level("flnet.log.libraries", Level.WARN));
    root.addAppender(started(new LimitedLog(this::publish, System::nanoTime)));
    loggers.getLogger("flnet").setLevel(level("flnet.log", Level.INFO));
    // Milo logs under the name of our subclass.
    loggers.getLogger("flnet.gateway.opcua.milo.MiloServer").setLevel(root.getLevel());
    // Milo's transport logs a stack trace for a client's every mistake, which the gateway logs
    // itself.
    loggers
        .getLogger("org.eclipse.milo.opcua.stack.transport.server.uasc")
        .setLevel(level("flnet.log.libraries", Level.OFF));
    // Netty warns that it finds no MAC address on a host with only loopback, which is harmless.
    loggers.getLogger("io.netty.util.internal.MacAddressUtil").setLevel(Level.ERROR);
    // The history says in its own words that SQLite cannot be loaded, and the driver would add
    // stack traces.
    loggers.getLogger("org.sqlite").setLevel(Level.OFF);
    Logger audit = loggers.getLogger(AuditLog.LOGGER_NAME);
    audit.setLevel(Level.INFO);
    audit.setAdditive(false);
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /** From now on also writes gateway.log and audit.log in this folder. Call it once. */
  public static void addFiles(Path folder) {
    installed().openFiles(folder);
  }

  /** Puts in gateway.log a reason for exiting, which the console gets from the command itself. */
  public static void recordExit(String reason) {
    installed().toFile(Notice.of("Exiting: " + reason));
  }

  /** Stops logging to standard error, which in a Windows service is a file that nothing rotates. */
  public static void silenceConsole() {
    installed().console.stop();
  }

  /** Logs only errors, for a command whose own report has what the network would log. */
  public static void errorsOnly() {
    ((LoggerContext) installed().context)
        .getLogger("flnet")
        .setLevel(level("flnet.log", Level.ERROR));
  }

  private static LogSetup installed() {
    LoggerContext loggers = (LoggerContext) LoggerFactory.getILoggerFactory();
    return (LogSetup) loggers.getObject(LogSetup.class.getName());
  }

  private void openFiles(Path folder) {
    Consumer<ILoggingEvent> noticesOnly =
        event -> {
          if (event.getLoggerName().equals(Notice.class.getName())) {
            console.doAppend(event);
          }
        };
    file.startWith(
        started(new LogFile(folder.resolve("gateway.log"), LOG_FILES, LogLine::full, noticesOnly)));
    // The audit log has no queue, so a record is in the file before its client has the answer. One
    // that cannot be written goes to the console.
    LogFile audit =
        new LogFile(folder.resolve("audit.log"), AUDIT_FILES, LogLine::audit, console::doAppend);
    ((LoggerContext) context).getLogger(AuditLog.LOGGER_NAME).addAppender(started(audit));
  }

  private void publish(ILoggingEvent event) {
    console.doAppend(event);
    toFile(event);
  }

  private void toFile(ILoggingEvent event) {
    if (file.isStarted()) {
      file.doAppend(event);
    }
  }

  private void flush() {
    file.stop();
    console.stop();
  }

  private Appender<ILoggingEvent> started(Appender<ILoggingEvent> appender) {
    appender.setContext(context);
    appender.setName(appender.getClass().getSimpleName());
    appender.start();
    return appender;
  }

  private static Level level(String property, Level otherwise) {
    return Level.toLevel(System.getProperty(property), otherwise);
  }

  private static final class Console extends AppenderBase<ILoggingEvent> {
    @Override
    protected void append(ILoggingEvent event) {
      System.err.print(LogLine.brief(event));
    }
  }
}
