import type { Calls, CheckEvent, CheckRequest } from "./protocol";

export class Refused extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

const token = new URLSearchParams(location.search).get("token") ?? "";

async function post(name: string, argument: object, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(`/api/${name}`, {
    method: "POST",
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    body: JSON.stringify(argument),
    signal,
  }).catch(() => {
    throw new Refused("uriel serve does not answer; your text is kept in this browser", 0);
  });
  if (!response.ok) {
    throw new Refused((await response.text()).trim() || response.statusText, response.status);
  }
  return response;
}

export async function call<Name extends keyof Calls>(
  name: Name,
  argument: Calls[Name][0],
  signal?: AbortSignal,
): Promise<Calls[Name][1]> {
  return (await post(name, argument, signal)).json();
}

/** The answer comes a line at a time, as things are decided. Aborting stops the solvers. */
export async function* check(
  request: CheckRequest,
  signal?: AbortSignal,
): AsyncGenerator<CheckEvent> {
  const response = await post("check", request, signal);
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines.filter(Boolean)) {
      signal?.throwIfAborted();
      yield JSON.parse(line);
    }
  }
}

export function messageOf(fault: unknown): string {
  return fault instanceof Error ? fault.message : String(fault);
}
