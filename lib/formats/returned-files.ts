/** This lists every file that a format returns. Formats load on demand, so a test checks this list against their own. */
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
