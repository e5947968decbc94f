/** The benchmarks. Their classes stand for an application, so they are not in dev.mishap. */
@NullMarked
package com.example.bench;

import org.jspecify.annotations.NullMarked;
