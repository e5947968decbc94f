/** Command-line tools that read and write an application's source: see {@link MishapTools}. */
@NullMarked
package dev.mishap.tools;

import org.jspecify.annotations.NullMarked;
