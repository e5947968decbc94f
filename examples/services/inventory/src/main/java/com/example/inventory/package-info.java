/** A service that keeps the stock. Its code knows nothing of Mishap. */
@NullMarked
package com.example.inventory;

import org.jspecify.annotations.NullMarked;
