import { assert, assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { output, withFolder } from "./support/util.ts";

it("covers every line and branch of the core", () =>
  withFolder({}, async (folder) => {
    await output("deno", [
      ...["test", "-A", "--no-check", `--coverage=${folder}`],
      "--import-map=tests/support/import_map.json",
      ...["state", "resolve", "deferred"].map((name) =>
        `tests/${name}_test.ts`
      ),
    ]);
    const records = (await output("deno", ["coverage", "--lcov", folder]))
      .split("end_of_record");
    for (const file of ["mod", "state", "resolve", "deferred"]) {
      const record = records.find((text) =>
        new RegExp(`^SF:.*\\b${file}\\.ts$`, "m").test(text)
      );
      const count = (key) => Number(record.match(`\n${key}:(\\d+)`)[1]);
      assert(count("LF") > 0);
      assertEquals([file, count("LH"), count("BRH")], [
        file,
        count("LF"),
        count("BRF"),
      ]);
    }
  }));
