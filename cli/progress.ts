export interface ProgressLine {
  show(text: string): void;
  stop(): void;
}

/** Work that ends sooner than this shows nothing. */
const QUIET_MS = 700;
const REDRAW_MS = 100;
/** When the output is a log, a new line is written at most this often. */
const LOG_MS = 3000;

/** Shows on standard error what long work is doing: one line that is redrawn, or a line now and then in a log. */
export function startProgress(): ProgressLine {
  const { stderr } = process;
  const started = Date.now();
  let text = "";
  let shown = "";
  let nextAt = started + (stderr.isTTY ? QUIET_MS : LOG_MS);

  const draw = (): void => {
    const now = Date.now();
    if (now < nextAt || text === "" || (!stderr.isTTY && text === shown)) return;
    const line = `${text} (${Math.round((now - started) / 1000)} s)`;
    stderr.write(stderr.isTTY ? `\r\x1b[K${line.slice(0, (stderr.columns || 80) - 1)}` : `${line}\n`);
    shown = text;
    nextAt = now + (stderr.isTTY ? REDRAW_MS : LOG_MS);
  };
  const timer = setInterval(draw, REDRAW_MS).unref();

  return {
    show(next) {
      text = next;
      draw();
    },
    stop() {
      clearInterval(timer);
      if (stderr.isTTY && shown !== "") stderr.write("\r\x1b[K");
      text = "";
      shown = "";
    },
  };
}
