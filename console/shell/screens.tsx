import type { ComponentType } from "react";
import { CheckPage } from "../check/check-page.tsx";
import { BatchPage, UploadPage } from "../filer/batch-page.tsx";
import { BatchesPage } from "../filer/batches-page.tsx";
import { DryRunPage } from "../filer/dry-run-page.tsx";
import { OutstandingPage } from "../filer/outstanding-page.tsx";
import { PolicyPage } from "../filer/policy-page.tsx";
import { ReceiptPage } from "../filer/receipt-page.tsx";
import { SubmitPage } from "../filer/submit-page.tsx";
import { TrendsPage } from "../filer/trends-page.tsx";
import { ActionsPage } from "../operator/actions-page.tsx";
import { ExportPage } from "../operator/export-page.tsx";
import { ExportsPage } from "../operator/exports-page.tsx";
import { PeoplePage } from "../operator/people-page.tsx";
import { RecoveryPage } from "../operator/recovery-page.tsx";
import { ReferencePage } from "../operator/reference-page.tsx";
import { ReprocessingPage } from "../operator/reprocessing-page.tsx";
import { RulePage, RulesPage } from "../rules/rules-page.tsx";
import { HomePage } from "./home-page.tsx";

export interface Screen {
  readonly path: string;
  readonly page: ComponentType;
  /** This only decides what is offered. The service checks every request itself. */
  readonly access: "anyone" | "aip" | "operator";
  /** The heading and the words under which the menu lists it. */
  readonly menu?: readonly [group: string, words: string];
}

export const SCREENS: readonly Screen[] = [
  { path: "/", page: HomePage, access: "anyone", menu: ["", "Overview"] },
  { path: "/check", page: CheckPage, access: "anyone", menu: ["File", "Check a file"] },
  { path: "/submit", page: SubmitPage, access: "aip", menu: ["File", "Submit a file"] },
  { path: "/uploads/:uploadId", page: UploadPage, access: "aip" },
  { path: "/dry-runs/:uploadId", page: DryRunPage, access: "aip" },
  { path: "/batches", page: BatchesPage, access: "aip", menu: ["File", "Batches"] },
  { path: "/batches/:aip/:year/:number", page: BatchPage, access: "aip" },
  { path: "/batches/:aip/:year/:number/receipt", page: ReceiptPage, access: "aip" },
  { path: "/outstanding", page: OutstandingPage, access: "aip", menu: ["File", "Outstanding"] },
  { path: "/trends", page: TrendsPage, access: "aip", menu: ["Look up", "The year's trends"] },
  { path: "/policies", page: PolicyPage, access: "aip", menu: ["Look up", "Find a policy"] },
  { path: "/rules", page: RulesPage, access: "anyone", menu: ["Look up", "Rule library"] },
  { path: "/rules/:id", page: RulePage, access: "anyone" },
  { path: "/recovery", page: RecoveryPage, access: "operator", menu: ["Operate", "Recovery"] },
  { path: "/reference", page: ReferencePage, access: "operator", menu: ["Operate", "Reference tables"] },
  { path: "/reprocessing", page: ReprocessingPage, access: "operator", menu: ["Operate", "Reprocessing"] },
  { path: "/exports", page: ExportsPage, access: "operator", menu: ["Operate", "Exports"] },
  { path: "/exports/:kind/:number", page: ExportPage, access: "operator" },
  { path: "/people", page: PeoplePage, access: "operator", menu: ["Operate", "People"] },
  { path: "/actions", page: ActionsPage, access: "operator", menu: ["Operate", "Action log"] },
];
