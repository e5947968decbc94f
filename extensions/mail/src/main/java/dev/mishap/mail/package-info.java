/** Mails incidents to an administrator. */
@NullMarked
package dev.mishap.mail;

import org.jspecify.annotations.NullMarked;
