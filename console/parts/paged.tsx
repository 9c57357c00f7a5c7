import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Loaded } from "./page.tsx";
import { Pager } from "./table.tsx";

interface PagedProps<T> {
  readonly of: string;
  /** It names what is asked for. When it changes, the list goes back to its first page. */
  readonly queryKey: readonly unknown[];
  readonly read: (cursor: string | undefined) => Promise<T>;
  readonly refresh?: (latest: NoInfer<T> | undefined) => number | false;
  readonly children: (page: T) => ReactNode;
}

/** Shows a list that comes a page at a time, each with the cursor of the next. */
export function Paged<T extends { readonly cursor?: string | undefined }>(props: PagedProps<T>): ReactNode {
  return <Pages key={JSON.stringify(props.queryKey)} {...props} />;
}

function Pages<T extends { readonly cursor?: string | undefined }>(props: PagedProps<T>): ReactNode {
  const { of, queryKey, read, refresh, children } = props;
  const [cursors, setCursors] = useState<readonly string[]>([]);
  const cursor = cursors.at(-1);
  const query = useQuery<T>({
    queryKey: [...queryKey, { cursor }],
    queryFn: () => read(cursor),
    placeholderData: ((before: T | undefined) => before) as never,
    refetchInterval: ({ state }) => refresh?.(state.data) ?? false,
  });
  const next = query.data?.cursor;
  const turn = (page: number): void => {
    if (page < cursors.length) setCursors(cursors.slice(0, page));
    else if (next !== undefined && !query.isPlaceholderData) setCursors([...cursors, next]);
  };
  return (
    <>
      <Loaded query={query}>{children}</Loaded>
      <Pager of={of} page={cursors.length} hasNext={next !== undefined} onTurn={turn} />
    </>
  );
}
