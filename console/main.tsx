import "@trussworks/react-uswds/lib/uswds.css";
import "./style.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { Router } from "wouter";
import { CONSOLE_PATH } from "../lib/contract/console.ts";
import { queries } from "./api/session.ts";
import { Layout } from "./shell/layout.tsx";

createRoot(document.getElementById("console") as HTMLElement).render(
  <QueryClientProvider client={queries}>
    <Router base={CONSOLE_PATH.slice(0, -1)}>
      <Layout />
    </Router>
  </QueryClientProvider>,
);
