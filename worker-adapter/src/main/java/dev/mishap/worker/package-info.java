/** The queue port: what all workers share, and a guard for a consumer loop of your own. */
@NullMarked
package dev.mishap.worker;

import org.jspecify.annotations.NullMarked;
