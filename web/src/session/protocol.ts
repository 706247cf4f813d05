// What the page and `ide/serve` say to each other.
import type { Item, Obligation } from "../shared/results";

/** Offsets into the text, in UTF-16 units as the editor counts them. */
export interface Span {
  from: number;
  to: number;
}

export interface Problem extends Span {
  message: string;
}

export interface Parameter {
  name: string;
  /** What the argument is, in words; empty when a tactic does not say. */
  kind: string;
  optional: boolean;
}

/** A law or a tactic. */
export interface Rule {
  keyword: "law" | "tactic";
  name: string;
  /** Its name, then a law's other names. */
  spellings: string[];
  signature: string;
  parameters: Parameter[];
  doc: string;
  /** A tactic's definition, and its place when that is in this file. */
  source?: string;
  span?: Span;
}

/** A part of the program that the next step can work on. */
export interface Target {
  /** What the step says to reach it: `at 2`, `at program`, or nothing for the default. */
  at: string;
  title: string;
  /** Such as `law iter`. */
  fits: string[];
}

export interface Derivation {
  /** Where the development's `end` stands. */
  end: number;
  /** The program in pieces; an open specification names its target. */
  pieces: { text: string; target?: number }[];
  targets: Target[];
}

export interface Entry {
  result: Item;
  span: Span;
  steps: Span[];
  derivation?: Derivation;
  /** The names that a run takes values for; absent when the item has no code. */
  inputs?: { name: string; type: string }[];
}

export interface Heading {
  /** Tells it from any other item, as its name may not. */
  key: string;
  kind: string;
  name: string;
  span: Span;
}

/** For each path, something that changes when the file does. */
export type Stamps = Record<string, string>;

/** An `outline` comes first and `done` last. An item is `derived`, then `judged`. */
export type CheckEvent =
  | { type: "outline"; problems: Problem[]; items: Heading[]; rules: Rule[]; imports: Stamps }
  | { type: "derived"; item: number; entry: Entry }
  | { type: "decided"; item: number; position: number; verdict: Partial<Obligation> }
  | { type: "judged"; item: number; result: Item }
  | { type: "done"; problems: Problem[]; notices: string[] };

export interface Stored {
  text: string;
  /** Changes when the file does; empty when there is no such file. */
  stamp: string;
}

export interface Source {
  path: string;
  text: string;
}

export interface Edit extends Span {
  insert: string;
}

export type Spelling = "as written" | "ascii" | "math";

/** What becomes of later steps whose specifications are gone. */
export type Stranded = "remove" | "comment" | "leave";

/** Each request's argument and answer. An `item` is a key or a name, and a `step` counts from 0. */
export interface Calls {
  folder: [object, { root: string; start: string; files: string[]; examples: string[] }];
  example: [{ name: string }, { text: string }];
  open: [{ path: string }, Stored];
  save: [Source & { stamp: string }, { stamp: string }];
  stamps: [{ paths: string[] }, Stamps];
  /** Without a tactic, the step is removed. */
  revise: [
    Source & { item: string; step: number; stranded: Stranded; label?: string; tactic?: string },
    { text: string; stranded: number[] },
  ];
  target: [Source & { item: string; step: number }, Target];
  /** Steps that derive one of the `targets`; or none, and what was tried. */
  suggest: [Source & { item: string; target: number }, { steps: string[]; notes: string[] }];
  format: [Source & { spelling: Spelling }, { text: string }];
  run: [
    Source & { item: string; inputs: Record<string, string> },
    { state: string; faults: string[] },
  ];
  extract: [
    Source & { item: string; first: number; last: number; name: string },
    { definition: string; call: string; text: string },
  ];
}

/** `first` names the item to begin with; with `only`, no other is checked. */
export type CheckRequest = Source & { first: string; only: boolean };
