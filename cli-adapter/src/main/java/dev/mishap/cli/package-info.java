/** The command-line port. Start at {@link dev.mishap.cli.MishapCli}. */
@NullMarked
package dev.mishap.cli;

import org.jspecify.annotations.NullMarked;
