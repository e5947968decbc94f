/** Works out the values of expressions, and loads the application's classes. Not API. */
@NullMarked
package dev.mishap.tools.internal.evaluate;

import org.jspecify.annotations.NullMarked;
