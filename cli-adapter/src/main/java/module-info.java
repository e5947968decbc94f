/** Mishap's command-line adapter. */
module dev.mishap.cli {
  requires transitive dev.mishap;
  requires transitive info.picocli;

  exports dev.mishap.cli;

  opens dev.mishap.cli to
      info.picocli;
}
