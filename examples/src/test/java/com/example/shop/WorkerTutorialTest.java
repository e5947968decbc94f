package com.example.shop;

import dev.mishap.testing.Tutorial;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("ci")
class WorkerTutorialTest {
  static final String PAGE = "docs/tutorial-worker.md";

  @Test
  void eachStepPrintsWhatThePageShows(@TempDir Path folder) throws Exception {
    Tutorial tutorial = new Tutorial(PAGE, folder);
    tutorial.follow(
        command -> {
          if (command.equals("mvn -q dependency:copy-dependencies")) {
            TutorialPom.copyDependencies(folder);
            return "";
          }
          return tutorial.run(command);
        });
  }
}
