// Prints the JSON Schema of the report. It allows unknown fields, since later releases may add some.
import { z } from "zod";
import { reportSchema } from "../dist/report/schema.js";

console.log(
  JSON.stringify(
    { title: "Quorate report", ...z.toJSONSchema(reportSchema, { io: "input", reused: "ref" }) },
    undefined,
    2,
  ),
);
