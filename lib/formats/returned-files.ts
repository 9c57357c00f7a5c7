/** Every file that some format returns. A test holds it to the formats' own lists, which are loaded only on demand. */
export const RETURNED_FILES: readonly string[] = [
  "accepted.txt",
  "rejected.txt",
  "resend.txt",
  "unknown.txt",
  "exceptions.txt",
  "counts.txt",
  "response.xml",
  "batches.csv",
  "vouchers.csv",
  "transactions.csv",
];
