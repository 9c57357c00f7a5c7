/** What a restore did, and how things then stood. */
export interface Restoration {
  /** How many of the table's records were brought up to date. With none, the table lacked nothing. */
  readonly restoredRecords: number;
  /** Each lane's last finished batch. */
  readonly lanes: readonly { readonly aip: string; readonly year: number; readonly committed: number }[];
  /** The number of the last export of each kind, or zero. */
  readonly lastExports: { readonly srf: number; readonly trs: number };
  /** How many files in the uploads bucket have no known sender, and so are in no batch. */
  readonly unknownUploadCount: number;
  /** The first 100 of them. */
  readonly unknownUploads: readonly { readonly uploadId: string; readonly storedAt: string }[];
}
