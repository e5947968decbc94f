/** Runs the two services on loopback. */
@NullMarked
package com.example.services;

import org.jspecify.annotations.NullMarked;
