import { type UseMutationResult, type UseQueryResult, useMutation, useQuery } from "@tanstack/react-query";
import type { StatementRequest } from "../../lib/contract/books.ts";
import { CONSOLE_API } from "../../lib/contract/console.ts";
import type { FileLink, Task, TaskKind, TaskResults } from "../../lib/contract/resources.ts";
import { type ErrorBody, type RequestOf, type ResponseOf, ROUTES, type RouteName } from "../../lib/contract/routes.ts";
import { hasCode, OFFLINE, offline, Problem, SIGNED_OUT } from "./problem.ts";
import { queries, SESSION_QUERY, send } from "./session.ts";
import { linkTo } from "./transfers.ts";

const LONGEST_PAUSE_MS = 3000;
const MOST_LOST_REPLIES = 20;

export async function call<N extends RouteName>(name: N, request: RequestOf<N>): Promise<ResponseOf<N>> {
  const { method, path } = ROUTES[name];
  const fields = new Map(Object.entries(request).filter(([, value]) => value !== undefined));
  const filled = (CONSOLE_API + path).replace(/\{(\w+)\}/g, (_, field: string) => {
    const value = encodeURIComponent(String(fields.get(field)));
    fields.delete(field);
    return value;
  });
  const query = new URLSearchParams([...fields].map(([field, value]) => [field, String(value)]));
  const response = await (method === "POST" || method === "PUT"
    ? send(method, filled, Object.fromEntries(fields))
    : send(method, query.size > 0 ? `${filled}?${query}` : filled));
  if (response.status === 401) {
    await queries.invalidateQueries(SESSION_QUERY);
    throw new Problem(SIGNED_OUT, "Your session has ended. Sign in again, and then try once more.");
  }
  const body = await response.json().catch(() => undefined);
  if (response.ok && body === undefined) throw offline();
  if (response.ok) return body;
  const { code = "fault", message = `Winnow answered with status ${response.status}.` }: Partial<ErrorBody> =
    body ?? {};
  throw new Problem(code, message);
}

interface ReadOptions<T> {
  readonly enabled?: boolean;
  /** Returns after how many milliseconds to ask again, or false. */
  readonly refresh?: (latest: T | undefined) => number | false;
}

export function useCall<N extends RouteName>(
  name: N,
  request: RequestOf<N>,
  { enabled, refresh }: ReadOptions<ResponseOf<N>> = {},
): UseQueryResult<ResponseOf<N>> {
  return useQuery({
    queryKey: [name, request],
    queryFn: () => call(name, request),
    enabled,
    refetchInterval: ({ state }) =>
      state.error && !hasCode(state.error, OFFLINE) ? false : (refresh?.(state.data) ?? false),
  });
}

/** Makes a change, and then reads again whatever is on the screen. A change that failed may have been made in part. */
export function useChange<Request = void, Result = unknown>(
  change: (request: Request) => Promise<Result>,
): UseMutationResult<Result, Error, Request> {
  return useMutation({ mutationFn: change, onSettled: () => void queries.invalidateQueries() });
}

/** Asks until there is an answer. It outlasts a short loss of the connection. */
export async function poll<T>(ask: () => Promise<T | undefined>): Promise<T> {
  for (let pause = 150, lost = 0; ; pause = Math.min(pause * 1.4, LONGEST_PAUSE_MS)) {
    try {
      const answer = await ask();
      if (answer !== undefined) return answer;
      lost = 0;
    } catch (error) {
      if (!hasCode(error, OFFLINE) || ++lost > MOST_LOST_REPLIES) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

export interface Done<K extends TaskKind> {
  readonly taskId: string;
  readonly result: TaskResults[K];
  readonly files: Task["files"];
}

export async function finished<K extends TaskKind>(kind: K, { taskId }: Pick<Task, "taskId">): Promise<Done<K>> {
  const task = await poll(async () => {
    const latest = await call(kind === "statement" ? "getStatement" : "getTask", { taskId });
    return latest.state === "created" || latest.state === "running" ? undefined : latest;
  });
  if (task.state === "done") return { taskId, result: task.result as TaskResults[K], files: task.files };
  throw new Problem(task.error?.code ?? "fault", task.error?.message ?? `The ${kind} task failed.`);
}

export async function statement(request: StatementRequest): Promise<Done<"statement">> {
  return finished("statement", await call("startStatement", request));
}

/** A link lasts 15 minutes, so this asks for a new one. */
export async function statementLink({ taskId }: Done<"statement">, name: string): Promise<FileLink> {
  return linkTo((await call("getStatement", { taskId })).files, name);
}
