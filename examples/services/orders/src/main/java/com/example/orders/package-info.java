/** A service that takes orders. Its code knows nothing of Mishap. */
@NullMarked
package com.example.orders;

import org.jspecify.annotations.NullMarked;
