// fauxqs takes stores of our making, but its package exports only the server. The build bundles these files,
// so the paths need only hold in a checkout, and package.json pins the minor version.
export { buildApp } from "../../node_modules/fauxqs/dist/app.js";
export { S3Error } from "../../node_modules/fauxqs/dist/common/errors.js";
export { checkConditionalWrite } from "../../node_modules/fauxqs/dist/s3/conditionalWrites.js";
export { S3Store } from "../../node_modules/fauxqs/dist/s3/s3Store.js";
export type { S3Object } from "../../node_modules/fauxqs/dist/s3/s3Types.js";
export { SnsStore } from "../../node_modules/fauxqs/dist/sns/snsStore.js";
export { SqsStore } from "../../node_modules/fauxqs/dist/sqs/sqsStore.js";
