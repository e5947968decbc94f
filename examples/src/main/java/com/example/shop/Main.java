package com.example.shop;

import dev.mishap.cli.MishapCli;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Chooses which of the shop's ports to run. */
@Command(
    name = "run",
    description = "Without a command, takes the same failures through five ports.",
    footer = "%nWith \"services\", starts two Spring Boot services in place of the shop.",
    subcommands = {
      ShopCli.class,
      ShopWeb.class,
      ShopInbox.class,
      ShopWorker.class,
      ShopDeadLetters.class,
      CommandLine.HelpCommand.class
    })
public final class Main implements Callable<Integer> {
  private Main() {}

  public static void main(String[] args) {
    MishapCli.of(Bootstrap.mishap().build()).run(new CommandLine(new Main()), args);
  }

  @Override
  public Integer call() throws Exception {
    new Tour().run();
    return 0;
  }
}
