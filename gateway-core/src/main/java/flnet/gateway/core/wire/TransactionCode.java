package flnet.gateway.core.wire;

/**
 * The transaction codes (TCD, 16 bits), which say what kind of frame a header belongs to. A
 * response's code is its request's plus 200.
 */
public final class TransactionCode {
  public static final int FIRST_TRANSPARENT = 10000;
  public static final int LAST_TRANSPARENT = 59999;
  public static final int TOKEN = 65000;
  public static final int CYCLIC = 65001;
  public static final int PARTICIPATION_REQUEST = 65002;
  public static final int BYTE_READ = 65003;
  public static final int BYTE_WRITE = 65004;
  public static final int WORD_READ = 65005;
  public static final int WORD_WRITE = 65006;
  public static final int PARAMETER_READ = 65007;
  public static final int PARAMETER_WRITE = 65008;
  public static final int STOP = 65009;
  public static final int START = 65010;
  public static final int PROFILE_READ = 65011;
  public static final int TRIGGER = 65012;
  public static final int LOG_READ = 65013;
  public static final int LOG_CLEAR = 65014;
  public static final int ECHO = 65015;
  public static final int VENDOR = 65016;

  /** With this frame of Ver.3, a master gives its flexible slaves their addresses. */
  public static final int SOLICITATION = 65017;

  /** This command of Ver.3 has a node leave the ring and join it again. */
  public static final int RESET = 65028;

  private static final int RESPONSE_OFFSET = 200;

  private TransactionCode() {}

  /**
   * Returns whether a code is that of a transparent message, whose meaning is up to the
   * application. That includes 0 to 9999, which the standard reserves and some vendors use.
   */
  public static boolean isTransparent(int code) {
    return code <= LAST_TRANSPARENT;
  }

  /** Returns whether a code asks for a message service: 65003 to 65016, except the trigger. */
  public static boolean isRequest(int code) {
    return code >= BYTE_READ && code <= VENDOR && code != TRIGGER;
  }

  /** Returns whether a code is that of the response to a {@linkplain #isRequest request}. */
  public static boolean isResponse(int code) {
    return isRequest(code - RESPONSE_OFFSET);
  }

  /**
   * Returns whether a code is one of the commands that Ver.3 adds for setting tools: 65018 to
   * 65028.
   */
  public static boolean isCommand(int code) {
    return code > SOLICITATION && code <= RESET;
  }

  /** Returns the code of the response to a request. */
  public static int responseTo(int requestCode) {
    return requestCode + RESPONSE_OFFSET;
  }

  /**
   * Returns whether a message may go to all nodes, as only transparent, log clear and vendor
   * messages may.
   */
  public static boolean mayBeBroadcast(int code) {
    return isTransparent(code) || code == LOG_CLEAR || code == VENDOR;
  }

  /** Returns the code in words, such as "word block read response". */
  public static String name(int code) {
    if (isResponse(code) || isCommand(code - RESPONSE_OFFSET)) {
      return name(code - RESPONSE_OFFSET) + " response";
    }
    return switch (code) {
      case TOKEN -> "token";
      case CYCLIC -> "cyclic";
      case PARTICIPATION_REQUEST -> "participation request";
      case BYTE_READ -> "byte block read";
      case BYTE_WRITE -> "byte block write";
      case WORD_READ -> "word block read";
      case WORD_WRITE -> "word block write";
      case PARAMETER_READ -> "parameter read";
      case PARAMETER_WRITE -> "parameter write";
      case STOP -> "stop";
      case START -> "start";
      case PROFILE_READ -> "profile read";
      case TRIGGER -> "trigger";
      case LOG_READ -> "log read";
      case LOG_CLEAR -> "log clear";
      case ECHO -> "echo";
      case VENDOR -> "vendor message";
      case SOLICITATION -> "solicitation";
      case 65018 -> "I/O allocation write";
      case 65019 -> "I/O allocation read";
      case 65020 -> "start of token timing";
      case 65021 -> "end of token timing";
      case 65022 -> "start of sender counting";
      case 65023 -> "end of sender counting";
      case 65024 -> "configuration write";
      case 65025 -> "member entry read";
      case 65026 -> "own entry read";
      case 65027 -> "own settings read";
      case RESET -> "reset";
      default -> (isTransparent(code) ? "transparent message " : "unknown code ") + code;
    };
  }
}
