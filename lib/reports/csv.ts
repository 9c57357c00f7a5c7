export { csvCell } from "../edits/csv.ts";
