// The floor: read each line and split it, and nothing else.
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";

let fields = 0;
createInterface({ input: createReadStream(process.argv[2] as string), crlfDelay: Number.POSITIVE_INFINITY })
  .on("line", (line) => {
    fields += line.split("|").length;
  })
  .on("close", () => console.log(fields));
