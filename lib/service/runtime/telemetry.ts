import { Logger, type LogItem } from "@aws-lambda-powertools/logger";
import { Metrics, MetricUnit } from "@aws-lambda-powertools/metrics";
import { METRIC_NAMESPACE, type Metric } from "./deployment.ts";
import { runtime } from "./runtime.ts";

const serviceName = process.env.POWERTOOLS_SERVICE_NAME || "winnow";

const TAX_ID = /(?<![\dA-Za-z])(?:\d{9}|\d{3}-\d{2}-\d{4}|\d{2}-\d{7})(?![\dA-Za-z])/g;

/** Winnow logs no records. But an unforeseen error may quote one, so whatever looks like a Tax ID is masked too. */
export function masked(text: string): string {
  return text.replace(TAX_ID, "*********");
}

class RoutedLogger extends Logger {
  protected override printLog(level: number, item: LogItem): void {
    const write = runtime().log;
    if (write === undefined) {
      super.printLog(level, item);
      return;
    }
    item.prepareForPrint();
    write(JSON.stringify(item.getAttributes(), this.getJsonReplacer()));
  }
}

export const log: Logger = new RoutedLogger({
  serviceName,
  jsonReplacerFn: (_, value) => (typeof value === "string" ? masked(value) : value),
});

/** Publishes at once, so that a figure survives whatever its function does next. */
export function measure(figures: Partial<Record<Metric, number>>): void {
  const metrics = new Metrics({ namespace: METRIC_NAMESPACE, serviceName });
  for (const [name, value] of Object.entries(figures)) {
    metrics.addMetric(name, name === "BatchSeconds" ? MetricUnit.Seconds : MetricUnit.Count, value);
  }
  const write = runtime().log;
  if (write === undefined) metrics.publishStoredMetrics();
  else write(JSON.stringify(metrics.serializeMetrics()));
}
