/** What the starter checks, reads and registers while an application or a test slice starts. */
@NullMarked
package dev.mishap.spring.internal.startup;

import org.jspecify.annotations.NullMarked;
