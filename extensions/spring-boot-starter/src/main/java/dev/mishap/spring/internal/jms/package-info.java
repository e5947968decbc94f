/** Reports the failures of JMS listeners, and carries out what the rules decide. */
@NullMarked
package dev.mishap.spring.internal.jms;

import org.jspecify.annotations.NullMarked;
