import { Latest } from "./latest";
import type {
  CheckEvent,
  CheckRequest,
  Entry,
  Heading,
  Problem,
  Rule,
  Source,
  Stamps,
} from "./protocol";
import { check, messageOf } from "./server";

/** All that is known so far about one version of the text. */
export class Analysis {
  problems: Problem[] = [];
  items: Heading[] = [];
  rules: Rule[] = [];
  imports: Stamps = {};
  /** In the order of `items`; missing until the item's steps have been taken. News of an item makes a new entry. */
  entries: (Entry | undefined)[] = [];
  notices: string[] = [];
  done = false;

  constructor(readonly request?: CheckRequest) {}

  entry(key: string): Entry | undefined {
    return this.entries[this.items.findIndex((item) => item.key === key)];
  }

  take(event: CheckEvent): void {
    switch (event.type) {
      case "outline":
        ({
          problems: this.problems,
          items: this.items,
          rules: this.rules,
          imports: this.imports,
        } = event);
        break;
      case "derived":
        this.entries[event.item] = event.entry;
        break;
      case "decided":
        Object.assign(this.entries[event.item]!.result.obligations[event.position]!, event.verdict);
        this.entries[event.item] = { ...this.entries[event.item]! };
        break;
      case "judged":
        this.entries[event.item] = { ...this.entries[event.item]!, result: event.result };
        break;
      case "done":
        this.problems.push(...event.problems);
        this.notices = event.notices;
        this.done = true;
    }
  }
}

/** The errors in a text, of which nothing is proved. */
export async function problemsIn(source: Source): Promise<Problem[]> {
  const analysis = new Analysis();
  for await (const event of check({ ...source, first: "", only: true })) {
    analysis.take(event);
  }
  return analysis.problems;
}

export const typingPause = 25;

/** Keeps an analysis of the latest text that it was given, and says whenever that grows. */
export class Checker {
  analysis = new Analysis();
  /** Why the latest text could not be checked. */
  fault = "";
  private readonly latest = new Latest();
  private frame = 0;

  constructor(private readonly changed: () => void) {}

  check(request: CheckRequest, pause = typingPause): void {
    this.latest.start(
      pause,
      (signal) => this.follow(request, signal),
      (fault) => {
        this.fault = messageOf(fault);
        this.announce();
      },
    );
  }

  stop(): void {
    this.latest.stop();
    cancelAnimationFrame(this.frame);
  }

  private async follow(request: CheckRequest, signal: AbortSignal): Promise<void> {
    const next = new Analysis(request);
    for await (const event of check(request, signal)) {
      next.take(event);
      // The views keep the old analysis until the new one has something to put in its place.
      const awaited = next.items.some(({ key }) => key === request.first);
      if (next.done || !awaited || next.entry(request.first)) {
        this.analysis = next;
        this.fault = "";
        this.announce();
      }
    }
    if (!next.done) {
      throw new Error("uriel serve stopped before it had finished");
    }
  }

  private announce(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(this.changed);
  }
}
