/** Mishap's servlet filter. */
module dev.mishap.web {
  requires transitive dev.mishap;
  requires transitive jakarta.servlet;

  exports dev.mishap.web;
}
