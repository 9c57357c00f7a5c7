export { listReferenceFiles } from "../lib/reference/folder.ts";
