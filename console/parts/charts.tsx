import type { ReactNode } from "react";

export interface Series {
  readonly name: string;
  readonly tone: "good" | "bad" | "mixed" | "moving";
}

export interface Bar {
  readonly label: string;
  /** One for each series. They only set the lengths drawn, so they may be rounded. */
  readonly values: readonly number[];
  readonly figure: string;
}

/** Draws stacked bars to one scale. Each chart stands with a table of its figures, which is what a screen reader gets. */
export function BarChart(props: { title: string; series: readonly Series[]; bars: readonly Bar[] }): ReactNode {
  const { title, series, bars } = props;
  const lengthOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + Math.max(0, value), 0);
  const longest = Math.max(1, ...bars.map(({ values }) => lengthOf(values)));
  const percent = (values: readonly number[]): string => `${(100 * lengthOf(values)) / longest}%`;
  return (
    <div className="chart" role="img" aria-label={`${title}. The table that follows has the figures.`}>
      {series.length > 1 && (
        <div className="legend">
          {series.map(({ name, tone }) => (
            <span key={name} className={tone}>
              {name}
            </span>
          ))}
        </div>
      )}
      {bars.map(({ label, values, figure }, place) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: Two bars may have one label.
        <div key={place} className="bar">
          <span>{label}</span>
          <svg height="18" aria-hidden="true">
            {series.map(({ name, tone }, index) => (
              <rect
                key={name}
                className={tone}
                x={percent(values.slice(0, index))}
                width={percent(values.slice(index, index + 1))}
                height="18"
              />
            ))}
          </svg>
          <span className="numeric">{figure}</span>
        </div>
      ))}
    </div>
  );
}
