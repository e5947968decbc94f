package com.example.shop;

import dev.mishap.cli.MishapOptions;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The command-line port. */
@Command(name = "cli", mixinStandardHelpOptions = true, description = "Performs one action.")
final class ShopCli implements Callable<Integer> {
  @Mixin MishapOptions errors = new MishapOptions();

  @Parameters(description = "hello, order, prices, import, pay or register")
  String action = "";

  @Override
  public Integer call() throws IOException {
    System.out.println(new Shop().perform(action));
    return 0;
  }
}
